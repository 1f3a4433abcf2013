// Package wine tries the Windows programs under Wine, on Linux. Its tests have the build tag "wine", and
// "make wine" runs them. They need the Debian packages wine, wine64 and gcc-mingw-w64-x86-64-win32.
package wine
