package neon

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A claim says that a word is a certain instruction.
type claim struct {
	word     uint32
	mnemonic string
}

// verify holds claims against LLVM's disassembler, for the first version of the architecture.
func verify(t *testing.T, claims []claim) {
	t.Helper()
	if _, err := exec.LookPath("llvm-mc"); err != nil && os.Getenv("KDVLAB_NEEDS_LLVM") == "" {
		t.Skip("llvm-mc is not installed")
	}
	var bytes, warnings strings.Builder
	for _, c := range claims {
		fmt.Fprintln(&bytes, byte(c.word), byte(c.word>>8), byte(c.word>>16), byte(c.word>>24))
	}
	command := exec.Command("llvm-mc", "--disassemble", "-triple=aarch64")
	command.Stdin, command.Stderr = strings.NewReader(bytes.String()), &warnings
	out, err := command.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatalf("llvm-mc: %v\n%.500s", err, &warnings)
	}
	// LLVM leaves out an offset of 0, and its versions differ in their spaces and comments.
	ignored := regexp.MustCompile(`\.text|//.*|[ \t]|, #0]|]`)
	lines := strings.Fields(ignored.ReplaceAllString(string(out), ""))
	if len(lines) != len(claims) {
		t.Fatalf("%d instructions from %d words", len(lines), len(claims))
	}
	for i, c := range claims {
		if lines[i] != ignored.ReplaceAllString(c.mnemonic, "") {
			t.Fatalf("%#08x is %s, and not %s", c.word, lines[i], c.mnemonic)
		}
	}
}

func TestEveryFormIsWhatItsMnemonicSays(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var claims []claim
	for _, f := range forms {
		for range 200 {
			in := Instruction{form: f}
			// The registers differ, or LLVM would print an alias. General register 31 has other names.
			copy(in.operands[:], r.Perm(31))
			for i, field := range f.fields {
				if field.width != rd.width {
					in.operands[i] = r.IntN(1<<field.width) * field.unit
					if field.signed {
						in.operands[i] -= field.unit << (field.width - 1)
					}
				}
			}
			claims = append(claims, claim{in.Word(), in.String()})
		}
	}
	verify(t, claims)
}

// assembly returns the text of every arm64 assembly file of the solver.
func assembly(t *testing.T) string {
	t.Helper()
	paths, err := filepath.Glob("../*/*_arm64.s")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no assembly files: %v", err)
	}
	var all []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, text...)
	}
	return string(all)
}

func TestEveryWordInAssemblyIsWhatItsCommentSays(t *testing.T) {
	text := assembly(t)
	var claims []claim
	for _, match := range regexp.MustCompile(`WORD +\$0x([0-9a-f]{8}) +// (.*)`).FindAllStringSubmatch(text, -1) {
		word, _ := strconv.ParseUint(match[1], 16, 32)
		claims = append(claims, claim{uint32(word), match[2]})
	}
	if words := strings.Count(text, "WORD"); words == 0 || words != len(claims) {
		t.Fatalf("%d of %d words have a mnemonic", len(claims), words)
	}
	verify(t, claims)
}

func TestAssemblyLeavesTheReservedRegistersAlone(t *testing.T) {
	if found := regexp.MustCompile(`\b([Rxw](18|2[789]|3[01])|R18_PLATFORM|g|LR)\b`).FindString(assembly(t)); found != "" {
		t.Errorf("%s is reserved", found)
	}
}

func TestLoadsAndStoresReachAnyOffset(t *testing.T) {
	for _, c := range []struct {
		registers, offsets []int
		want               string
	}{
		{[]int{1}, []int{65520}, "[ldr q1, [x2, #65520]]"},
		{[]int{1}, []int{65536}, "[add x16, x2, #16, lsl #12 ldr q1, [x16, #0]]"},
		{[]int{1}, []int{1<<24 + 16}, "[add x16, x2, #4095, lsl #12 add x16, x16, #1, lsl #12 add x16, x16, #16 ldr q1, [x16, #0]]"},
		{[]int{1}, []int{8}, "[ldur q1, [x2, #8]]"},
		{[]int{1}, []int{-256}, "[ldur q1, [x2, #-256]]"},
		{[]int{1}, []int{-272}, "[sub x16, x2, #272 ldr q1, [x16, #0]]"},
		{[]int{1, 3, 4}, []int{-16, 0, 16}, "[ldp q1, q3, [x2, #-16] ldr q4, [x2, #16]]"},
		{[]int{1, 3}, []int{1024, 1008}, "[ldp q3, q1, [x2, #1008]]"},
		{[]int{1, 3}, []int{1024, 1040}, "[ldr q1, [x2, #1024] ldr q3, [x2, #1040]]"},
		{[]int{1, 3}, []int{0, 32}, "[ldr q1, [x2, #0] ldr q3, [x2, #32]]"},
		{[]int{1, 1}, []int{0, 16}, "[ldr q1, [x2, #0] ldr q1, [x2, #16]]"},
	} {
		var in, out Code
		for i, register := range c.registers {
			in.Load(register, Address{2, c.offsets[i]})
			out.Store(register, Address{2, c.offsets[i]})
		}
		if fmt.Sprint(in) != c.want || fmt.Sprint(out) != strings.ReplaceAll(c.want, "ld", "st") {
			t.Errorf("got %v and %v, want %s", in, out, c.want)
		}
	}
}
