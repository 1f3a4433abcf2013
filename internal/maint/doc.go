// Package maint holds the tests of remote maintenance as a whole. Its parts are the packages below:
//
//	centre ═ open network ═ bridge ─ closed wire ─ port ► slots ► loader
//
// The maintenance centre sends a signed update, called a bundle, through the bridge to the DMI's port. The
// port stores it in one of two slots, and the loader starts it. Package protocol is what centre, bridge
// and port say to each other, keys holds their certificates, durable writes files safely, and rig runs the
// real programs. docs/maintenance.md is the manual.
//
// It may import internal/host, and the rows below it in docs/architecture.md.
package maint
