// Package release holds the tests that keep commit d561a1a, release 0.1.0,
// working: its commands, flags, CSV columns, JSON keys, logs, ROM files, model
// parameters, firmware sources and link packets, and the values of sift-fixed.
// Anything may be added, a column only at the end. .ci/api checks the Go names.
//
// The files in testdata/d561a1a came from that commit and are never made again:
// users hold files like them. testdata/record.py wrote them, but for api.zip
// (.ci/api), and packets.txt and sift-fixed.txt, which hold what this package's
// tests compute in that commit's tree. A later release gets a folder beside it.
package release
