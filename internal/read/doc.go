// Package read is the wing that reads the files that users have. Package filetype tells
// their formats. Bytes become text in textfile and codepage, and text becomes rows (sheet,
// xlsx) or tagged records (record, sdf, msp). On those stand compound lists (compounds),
// tracer experiments (areas) and lists of numbers (sumfile). Each format of spectra (mzml and mzxml, on xmltag and
// numpress; jcamp, mgf, msp, massbank) yields scans (scan), among which spectrum picks.
package read
