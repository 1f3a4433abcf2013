// Package keys makes, stores and replaces the keys and certificates of centre, bridge and DMI.
//
// The three form a generation, under an authority whose own key is dropped as soon as it has
// signed them. No further certificate can be issued, and to replace a generation is to revoke it.
package keys

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/durable"
)

// Role is one of the three devices.
type Role string

// The roles, as their key files spell them.
const (
	Centre Role = "centre"
	Bridge Role = "bridge"
	DMI    Role = "dmi"
)

// backdating lets a device whose clock is behind accept a new certificate.
const backdating = 24 * time.Hour

var targetName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,39}$`)

// Generation is a set of rings that were made together, one for each role.
type Generation map[Role]*Ring

// Generate makes a generation for the DMI called target.
func Generate(target string, expiry time.Time) (Generation, error) {
	if !targetName.MatchString(target) {
		return nil, fmt.Errorf("%q cannot name a DMI: use up to 40 letters, digits, dots, dashes and underscores", target)
	}
	authority, err := newAuthority(target, expiry)
	if err != nil {
		return nil, err
	}
	generation := Generation{}
	for _, role := range []Role{Centre, Bridge, DMI} {
		if generation[role], err = authority.issue(role); err != nil {
			return nil, err
		}
	}
	generation[DMI].Verifier, generation[Centre].Signer = newKey()
	return generation, nil
}

// Save writes the three key files into dir. It overwrites none.
func (g Generation) Save(dir string) error {
	for role := range g {
		if _, err := os.Lstat(role.file(dir)); err == nil {
			return fmt.Errorf("%s already holds keys: choose another folder, or replace them with maint rekey", dir)
		}
	}
	if err := (durable.Disk{}).MakeFolder(dir); err != nil {
		return err
	}
	for _, ring := range g {
		if err := ring.Save(dir); err != nil {
			return err
		}
	}
	return nil
}

type authority struct {
	certificate *x509.Certificate
	key         ed25519.PrivateKey
}

func newAuthority(target string, expiry time.Time) (authority, error) {
	public, key := newKey()
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: target, SerialNumber: strings.ToLower(rand.Text()[:8])},
		NotBefore: time.Now().Add(-backdating), NotAfter: expiry,
		KeyUsage: x509.KeyUsageCertSign, IsCA: true, MaxPathLenZero: true, BasicConstraintsValid: true,
	}
	certificate, err := authority{template, key}.sign(template, public)
	return authority{certificate, key}, err
}

// issue makes the ring of one role. Only the centre may open a session, and only the others may
// take one, each under its own name: so the bridge can stand in for neither end.
func (a authority) issue(role Role) (*Ring, error) {
	public, key := newKey()
	ring := &Ring{Role: role, key: key, authority: a.certificate}
	usage := x509.ExtKeyUsageServerAuth
	if role == Centre {
		usage = x509.ExtKeyUsageClientAuth
	}
	var err error
	ring.certificate, err = a.sign(&x509.Certificate{
		Subject: pkix.Name{CommonName: string(role)}, DNSNames: []string{ring.hostName(role)},
		NotBefore: a.certificate.NotBefore, NotAfter: a.certificate.NotAfter,
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{usage},
	}, public)
	return ring, err
}

func (a authority) sign(template *x509.Certificate, public ed25519.PublicKey) (*x509.Certificate, error) {
	der, err := x509.CreateCertificate(rand.Reader, template, a.certificate, public, a.key)
	if err != nil {
		return nil, err
	}
	return x509.ParseCertificate(der)
}

func newKey() (ed25519.PublicKey, ed25519.PrivateKey) {
	public, private, _ := ed25519.GenerateKey(nil) // The system's generator does not fail.
	return public, private
}
