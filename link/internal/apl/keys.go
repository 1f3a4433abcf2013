package apl

import (
	"crypto/aes"
	"crypto/hkdf"
	"crypto/sha256"
	"hash"

	"github.com/chmike/cmac-go"
)

const (
	blockBytes = aes.BlockSize
	keyBytes   = 16
)

// Handshake derives the keys that both ends use until they have both nonces.
func Handshake(secret []byte) *Protector {
	return &Protector{mac: NewMAC(derive(secret, nil, "PVS 1 handshake", keyBytes))}
}

// Connection derives the keys of one connection from its two nonces, joined.
func Connection(secret, nonces []byte, connection uint64) (fromInitiator, fromResponder *Protector) {
	keys := derive(secret, nonces, "PVS 1 connection", 4*keyBytes)
	protector := func(keys []byte) *Protector {
		return &Protector{
			connection: connection, block: must(aes.NewCipher(keys[:keyBytes])), mac: NewMAC(keys[keyBytes:]),
		}
	}
	return protector(keys[:2*keyBytes]), protector(keys[2*keyBytes:])
}

// NewMAC is AES-CMAC (RFC 4493) under a key of 16 bytes.
func NewMAC(key []byte) hash.Hash { return must(cmac.New(aes.NewCipher, key)) }

func derive(secret, salt []byte, purpose string, size int) []byte {
	return must(hkdf.Key(sha256.New, secret, salt, purpose, size))
}

// must is for calls that fail only on a wrong size, where the size is a constant.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
