// Package read is the wing that reads the files that users have. Bytes become text in
// textfile, and text or a workbook (xlsx) becomes rows in sheet. On those stand compound
// lists (compounds), spectra (spectrum, mzml) and lists of numbers (sumfile).
package read
