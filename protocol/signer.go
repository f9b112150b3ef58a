package protocol

import (
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"sync"
)

// remembered is how many of the latest signatures are kept to recognise a replay; jupyter_client
// keeps as many.
const remembered = 1 << 16

// fingerprint is the start of a signature: long enough never to repeat by chance.
type fingerprint [12]byte

// A signer signs and checks messages. With an empty key it does neither.
type signer struct {
	key  []byte
	hash func() hash.Hash

	mu            sync.Mutex
	recent, older map[fingerprint]struct{}
}

func newSigner(scheme, key string) (*signer, error) {
	s := &signer{key: []byte(key), recent: map[fingerprint]struct{}{}}
	switch {
	case scheme == "hmac-sha256" || key == "":
		s.hash = sha256.New
	case scheme == "hmac-sha512":
		s.hash = sha512.New
	default:
		return nil, fmt.Errorf("the signature scheme %q is not supported. Use hmac-sha256 or hmac-sha512", scheme)
	}
	return s, nil
}

func (s *signer) digest(parts [][]byte) []byte {
	mac := hmac.New(s.hash, s.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}

func (s *signer) sign(parts [][]byte) []byte {
	if len(s.key) == 0 {
		return nil
	}
	return hex.AppendEncode(nil, s.digest(parts))
}

// check accepts a signature if it is right and has not been seen before.
func (s *signer) check(signature []byte, parts [][]byte) error {
	if len(s.key) == 0 {
		return nil
	}
	digest := s.digest(parts)
	if !hmac.Equal(signature, hex.AppendEncode(nil, digest)) {
		return errors.New("its signature is wrong")
	}
	if !s.remember(fingerprint(digest)) {
		return errors.New("it was received before")
	}
	return nil
}

// remember reports whether f is new.
func (s *signer) remember(f fingerprint) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, isRecent := s.recent[f]
	_, isOlder := s.older[f]
	if isRecent || isOlder {
		return false
	}
	if len(s.recent) == remembered {
		s.recent, s.older = map[fingerprint]struct{}{}, s.recent
	}
	s.recent[f] = struct{}{}
	return true
}
