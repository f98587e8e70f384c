package grade

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// mostBytes bounds a file that is read whole, and the files that are copied for one student's run.
const mostBytes = 128 << 20

// A file was handed in, or lies beside the lecturer's notebook.
type file struct {
	in   fs.FS
	path string
	// shown is the path by which the lecturer finds it, and name the one by which the student's code does.
	shown, name string
	size        int64
	// fault is why it cannot be read, if that is known beforehand.
	fault error
}

func (f file) read() ([]byte, error) {
	if f.fault != nil {
		return nil, f.fault
	}
	if f.size > mostBytes {
		return nil, fmt.Errorf("it is larger than %d MB", mostBytes>>20)
	}
	return fs.ReadFile(f.in, f.path)
}

func (f file) copyTo(folder string) error {
	contents, err := f.read()
	if err != nil {
		return err
	}
	if !filepath.IsLocal(f.name) {
		return fmt.Errorf("%q is not a valid file name", f.name)
	}
	target := filepath.Join(folder, f.name)
	if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
		return err
	}
	return os.WriteFile(target, contents, 0o644)
}

// openClass opens a folder, or a zip archive of one.
func openClass(name string) (fs.FS, io.Closer, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, nil, fmt.Errorf("give the folder or zip archive that holds the students' notebooks: %w", err)
	case info.IsDir():
		return os.DirFS(name), io.NopCloser(nil), nil
	}
	archive, err := zip.OpenReader(name)
	if err != nil {
		return nil, nil, fmt.Errorf("%s is neither a folder nor a zip archive: to grade one notebook, put it in a folder of its own", name)
	}
	decodeNames(&archive.Reader)
	// An archive that was made from a folder holds that folder.
	var top []fs.DirEntry
	entries, _ := fs.ReadDir(archive, ".") // a fault shows again when the files are listed
	for _, entry := range entries {
		if !isLitter(entry.Name()) {
			top = append(top, entry)
		}
	}
	if len(top) == 1 && top[0].IsDir() {
		if _, _, ok := fromPlatform(top[0].Name()); !ok {
			inner, err := fs.Sub(archive, top[0].Name())
			return inner, archive, err
		}
	}
	return archive, archive, nil
}

// decodeNames mends the names that Windows writes with backslashes or in its own encoding, which could otherwise not be opened.
func decodeNames(archive *zip.Reader) {
	for _, f := range archive.File {
		if f.Name = strings.ReplaceAll(f.Name, `\`, "/"); !utf8.ValidString(f.Name) {
			f.Name, _ = charmap.CodePage437.NewDecoder().String(f.Name) // every byte has a meaning
		}
	}
}

// isLitter tells the files that Jupyter, git and file managers leave about.
func isLitter(name string) bool {
	return strings.HasPrefix(name, ".") || name == "__MACOSX" || name == "Thumbs.db" || name == "desktop.ini"
}

// list returns the files at or below root, with those inside any zip archive, and shows them below the given name.
// It leaves out those that ignored matches. An archive within such an archive stays shut.
func list(in fs.FS, root, below string, ignored func(shown string) bool) (files []file) {
	_ = fs.WalkDir(in, root, func(name string, entry fs.DirEntry, err error) error { // faults are kept with their files
		f := file{in: in, path: name, shown: path.Join(below, name), fault: err}
		if name != "." && (isLitter(path.Base(name)) || ignored(f.shown)) {
			if entry != nil && entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if err == nil && entry.IsDir() {
			return nil
		}
		if err == nil {
			info, err := entry.Info()
			if f.fault = err; err == nil && !info.Mode().IsRegular() {
				f.fault = errors.New("it is a link or a device, which is not followed")
			} else if err == nil {
				f.size = info.Size()
			}
		}
		if strings.EqualFold(path.Ext(name), ".zip") && below == "" {
			var archive *zip.Reader
			contents, err := f.read()
			if err == nil {
				archive, err = zip.NewReader(bytes.NewReader(contents), int64(len(contents)))
			}
			if f.fault = err; err == nil {
				decodeNames(archive)
				files = append(files, list(archive, ".", f.shown, ignored)...)
				return nil
			}
		}
		files = append(files, f)
		return nil
	})
	return files
}
