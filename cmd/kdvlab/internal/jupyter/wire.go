package jupyter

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
)

// delimiter separates a message's routing frames from its signature, header,
// parent header, metadata and content.
var delimiter = []byte("<IDS|MSG>")

// A channel is one of a kernel's sockets.
type channel int

const (
	shell channel = iota
	control
	stdin
	broadcast
	heartbeat
)

type header struct {
	ID      string `json:"msg_id"`
	Type    string `json:"msg_type"`
	Session string `json:"session"`
	User    string `json:"username"`
	Date    string `json:"date"`
	Version string `json:"version"`
}

// Message is one message of the Jupyter protocol.
type Message struct {
	Type    string
	Content json.RawMessage

	channel    channel
	id, parent string
	// The other frames are kept as they came, so that the message can be passed on.
	route, buffers                 [][]byte
	header, parentHeader, metadata []byte
}

// session signs and checks messages.
type session struct{ id, key string }

// sign returns no signature for an empty key, which turns signing off.
func (s session) sign(frames [][]byte) []byte {
	if s.key == "" {
		return nil
	}
	mac := hmac.New(sha256.New, []byte(s.key))
	for _, frame := range frames {
		mac.Write(frame)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// mustEncode is for this package's own plain structs, which always encode.
func mustEncode[T any](value T) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return encoded
}

func (s session) message(on channel, messageType string, content []byte) Message {
	id := rand.Text()
	return Message{
		Type: messageType, Content: content, channel: on, id: id, parentHeader: []byte("{}"), metadata: []byte("{}"),
		header: mustEncode(header{
			ID: id, Type: messageType, Session: s.id, User: "kdvlab",
			Date: time.Now().UTC().Format(time.RFC3339), Version: "5.3",
		}),
	}
}

// answer returns a message that names request as its parent.
func (s session) answer(request Message, on channel, messageType, content string) Message {
	answer := s.message(on, messageType, []byte(content))
	answer.parent, answer.parentHeader, answer.route = request.id, request.header, request.route
	return answer
}

func (s session) frames(m Message) [][]byte {
	signed := [][]byte{m.header, m.parentHeader, m.metadata, m.Content}
	return slices.Concat(m.route, [][]byte{delimiter, s.sign(signed)}, signed, m.buffers)
}

func (s session) parse(on channel, frames [][]byte) (Message, error) {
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
	return Message{
		Type: own.Type, Content: signed[3], channel: on, id: own.ID, parent: parent.ID,
		route: frames[:start], buffers: frames[start+6:], header: signed[0], parentHeader: signed[1], metadata: signed[2],
	}, nil
}
