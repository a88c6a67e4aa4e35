package model

// Progress describes a run that is under way. The counts are those of the
// current approximation of the image, and may fall as well as rise.
type Progress struct {
	Phase    string // for a person to read
	Vertices int    // vertices and rays
	Facets   int
	Open     int // items that the phase has yet to process
	LPs      int // linear programs solved so far
}
