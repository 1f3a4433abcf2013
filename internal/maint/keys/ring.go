package keys

import (
	"crypto/ed25519"
	"crypto/tls"
	"crypto/x509"
	"time"
)

// Ring holds the certificates and keys of one device.
type Ring struct {
	Role     Role
	Signer   ed25519.PrivateKey // signs bundles; the centre's only
	Verifier ed25519.PublicKey  // checks them; the DMI's only

	certificate *x509.Certificate
	key         ed25519.PrivateKey
	authority   *x509.Certificate
}

// Target is the name of the DMI that the keys were made for.
func (r *Ring) Target() string { return r.authority.Subject.CommonName }

// Generation tells one set of keys from another.
func (r *Ring) Generation() string { return r.authority.Subject.SerialNumber }

// Expiry is when the certificate ends.
func (r *Ring) Expiry() time.Time { return r.certificate.NotAfter }

// hostName is never looked up. It binds a certificate to its role, and tells a device which
// generation the centre is calling with.
func (r *Ring) hostName(role Role) string {
	return string(role) + "." + r.Generation() + ".cabwatch.invalid"
}

// Claim is the identity that an unverified certificate states. It proves nothing, but tells the centre
// which of its rings to call with.
type Claim struct {
	Role       Role
	Generation string
}

// ClaimOf reads a certificate that has not been verified.
func ClaimOf(certificate *x509.Certificate) Claim {
	return Claim{Role(certificate.Subject.CommonName), certificate.Issuer.SerialNumber}
}

// Calling is the centre's side of a mutual TLS 1.3 session with peer.
func (r *Ring) Calling(peer Role, protocol string) *tls.Config {
	config := r.tlsConfig([]string{protocol})
	config.ServerName = r.hostName(peer)
	return config
}

func (r *Ring) tlsConfig(protocols []string) *tls.Config {
	trusted := x509.NewCertPool()
	trusted.AddCert(r.authority)
	return &tls.Config{
		MinVersion:   tls.VersionTLS13,
		Certificates: []tls.Certificate{{Certificate: [][]byte{r.certificate.Raw}, PrivateKey: r.key, Leaf: r.certificate}},
		RootCAs:      trusted,
		ClientCAs:    trusted,
		ClientAuth:   tls.RequireAndVerifyClientCert,
		NextProtos:   protocols,
		// Every session proves its certificates anew, so that replaced keys are of no further use.
		SessionTicketsDisabled:      true,
		DynamicRecordSizingDisabled: true,
	}
}
