package plot

// What a user can choose about a picture, and how the picture gets its size.

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

// A Look holds a user's choices. The zero value chooses nothing.
type Look struct {
	Numbers  readable.Style // of the coordinates, as in the tables
	Ranges   []rat.Interval // nil, or one for each axis; an end that is missing is chosen
	Labels   []string       // nil, or one for each axis, in place of its name
	NoLegend bool           // no keys, no cone and no list of coordinates

	// The size of the whole picture, in points. Letters keep theirs. Without a height,
	// the picture keeps its proportions.
	Width, Height float64
}

const (
	smallestSide = 30 // of the window, in points
	fittingSteps = 12
)

// sized draws the scene at the size of its look. Since labels move as the window grows,
// it corrects the camera a few times, and takes the fullest drawing that fits.
func (s *scene) sized() (*sheet.Sheet, error) {
	c := planeCamera()
	if s.Image.Dim == 3 {
		c = s.view().camera()
	}
	if s.Width == 0 {
		return s.draw(c), nil
	}
	var best *sheet.Sheet
	bestSlack := math.Inf(1)
	for step := 0; step < fittingSteps && bestSlack > 2; step++ {
		drawn, window := s.draw(c), c.extent(s.window.Size)
		slack := sheet.Point{X: s.Width, Y: s.Height}.Sub(drawn.Size())
		if s.Height == 0 {
			slack.Y = 0
		}
		if slack.X >= 0 && slack.Y >= 0 && slack.X+slack.Y < bestSlack {
			best, bestSlack = drawn, slack.X+slack.Y
		}
		wider := max(window.X+slack.X-0.5, smallestSide) / window.X
		if c.scale *= wider; s.Height > 0 {
			c.stretch *= max(window.Y+slack.Y-0.5, smallestSide) / window.Y / wider
		}
	}
	if best == nil {
		return nil, errors.New("the picture and its text do not fit in so small a size: choose a larger one, shorter axis labels, or no legend")
	}
	best.Paper = sheet.Point{X: s.Width, Y: s.Height}
	return best, nil
}

// noteRoom returns the width of a line below the picture.
func (s *scene) noteRoom() float64 {
	if s.Width == 0 {
		return noteWidth
	}
	return (s.Width - 15) / 1.1 // a reader's font may be wider than ours
}

// wrap breaks text at its spaces into lines that are no wider than room, as far as it can.
func wrap(text sheet.Text, room float64) []sheet.Text {
	if fits(text, room) {
		return []sheet.Text{text}
	}
	var lines []sheet.Text
	var line, word sheet.Text
	endWord := func() {
		if line != nil && !fits(slices.Concat(line, word), room) {
			lines, line = append(lines, line), nil
		}
		line, word = append(line, word...), nil
	}
	for _, run := range text {
		for _, part := range strings.SplitAfter(run.Text, " ") {
			if word = append(word, sheet.Run{Role: run.Role, Text: part}); strings.HasSuffix(part, " ") {
				endWord()
			}
		}
	}
	endWord()
	return append(lines, line)
}
