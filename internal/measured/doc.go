// Package measured says what one spectrum shows, before any molecule is named. Matching,
// finding and fitting all ask it, so that they agree. Each question has one answer:
//
//	Which m/z was measured, and in which experiment?   scan.go
//	Is it a profile, or centroids?                     profile.go
//	Where are a profile's peaks?                       centroid.go, baseline.go
//	Is it unit mass, and how large is a mass error?    instrument.go
//	What is noise, and what is the weakest peak?       noise.go
//	Which peaks follow this one at some charge?        series.go
//
// A reader fills a [Scan]. [Prepare] makes it a [Spectrum], which is immutable, so that
// goroutines may share it. Each of them asks about single peaks through a [Probe] of its own.
package measured
