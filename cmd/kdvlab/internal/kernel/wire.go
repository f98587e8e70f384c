package kernel

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/go-zeromq/zmq4"
)

// delimiter separates a message's routing frames from its signature, header,
// parent header, metadata and content.
var delimiter = []byte("<IDS|MSG>")

type header struct {
	ID      string `json:"msg_id"`
	Type    string `json:"msg_type"`
	Session string `json:"session"`
	User    string `json:"username"`
	Date    string `json:"date"`
	Version string `json:"version"`
}

// Message is one message from the kernel.
type Message struct {
	Type    string
	Content json.RawMessage
	parent  string
}

// session signs and checks messages of the Jupyter protocol.
type session struct{ id, key string }

func (s session) sign(frames [][]byte) []byte {
	mac := hmac.New(sha256.New, []byte(s.key))
	for _, frame := range frames {
		mac.Write(frame)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// send returns the request's id, which its answers name as their parent.
func (s session) send(socket zmq4.Socket, messageType string, content []byte) (string, error) {
	id := rand.Text()
	head, err := json.Marshal(header{
		ID: id, Type: messageType, Session: s.id, User: "kdvlab",
		Date: time.Now().UTC().Format(time.RFC3339), Version: "5.3",
	})
	if err != nil {
		return "", err
	}
	signed := [][]byte{head, []byte("{}"), []byte("{}"), content}
	return id, socket.SendMulti(zmq4.NewMsgFrom(append([][]byte{delimiter, s.sign(signed)}, signed...)...))
}

func (s session) parse(frames [][]byte) (Message, error) {
	start := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, delimiter) })
	if start < 0 || len(frames) < start+6 {
		return Message{}, errors.New("incomplete message")
	}
	signature, signed := frames[start+1], frames[start+2:start+6]
	if !hmac.Equal(signature, s.sign(signed)) {
		return Message{}, errors.New("message with a wrong signature")
	}
	var own, parent header
	if err := errors.Join(json.Unmarshal(signed[0], &own), json.Unmarshal(signed[1], &parent)); err != nil {
		return Message{}, err
	}
	return Message{Type: own.Type, Content: signed[3], parent: parent.ID}, nil
}
