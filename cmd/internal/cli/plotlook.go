package cli

// The flags that say how a picture looks.

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/rat"
)

type lookFlags struct {
	size       paperSize
	ranges     ranges
	axisLabels []string
	noLegend   bool
}

func (f *lookFlags) addLookFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&f.size, "size", "size of the whole picture, such as 12cm or 8x6cm; also mm, in and pt")
	cmd.Flags().Var(&f.ranges, "range", "what each axis shows; an end that is left out is chosen, as in 0:5,:10")
	cmd.Flags().Var(nameList{names: &f.axisLabels}, "axis-labels", "the text for each axis, in place of its name")
	cmd.Flags().BoolVar(&f.noLegend, "no-legend", false, "leave out the keys, the cone and the list of coordinates")
}

// check refuses a look that does not go with the picture.
func (f *lookFlags) check(objectives int, format plot.Format) error {
	switch {
	case f.ranges != nil && len(f.ranges) != objectives:
		return fmt.Errorf(`--range needs a range for each of the %d axes, and has %d: a ":" alone leaves one as it is`, objectives, len(f.ranges))
	case f.axisLabels != nil && len(f.axisLabels) != objectives:
		return fmt.Errorf("--axis-labels needs a label for each of the %d axes, and has %d", objectives, len(f.axisLabels))
	case f.size.width > 0 && (format == plot.HTML || format == plot.OFF):
		return fmt.Errorf("the %s format has no size: --size is for svg, pdf, png and tikz", format)
	}
	return nil
}

func (a *app) look(f lookFlags) plot.Look {
	return plot.Look{
		Numbers: readable.NewStyle(a.exact, a.digits), Ranges: f.ranges, Labels: f.axisLabels, NoLegend: f.noLegend,
		Width: f.size.width, Height: f.size.height,
	}
}

// A paperSize is a flag such as "12cm" or "8x6cm". It holds points, and a height of 0 for none.
type paperSize struct{ width, height float64 }

var sizePattern = regexp.MustCompile(`^([\d.]+)(cm|mm|in|pt)?(?:[x×,]([\d.]+))?(cm|mm|in|pt)$`)

func (*paperSize) Type() string { return "WxH" }

func (s *paperSize) String() string {
	if s.width == 0 {
		return ""
	}
	return strings.Replace(fmt.Sprintf("%gx%gpt", s.width, s.height), "x0pt", "pt", 1)
}

func (s *paperSize) Set(text string) error {
	const pointsPerCm, largest = 72 / 2.54, 100
	parts := sizePattern.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil || parts[2] != "" && parts[3] == "" {
		return errors.New("give a width or a width and a height, with a unit, as in 12cm, 8x6cm or 3.5in")
	}
	units, valid := map[string]float64{"cm": pointsPerCm, "mm": pointsPerCm / 10, "in": 72, "pt": 1}, true
	length := func(number, unit string) float64 {
		x, err := strconv.ParseFloat(number, 64)
		x *= units[unit]
		valid = valid && err == nil && x >= pointsPerCm && x <= largest*pointsPerCm
		return x
	}
	if parts[2] == "" {
		parts[2] = parts[4]
	}
	if *s = (paperSize{width: length(parts[1], parts[2])}); parts[3] != "" {
		s.height = length(parts[3], parts[4])
	}
	if !valid {
		return fmt.Errorf("each side must be from 1 to %d cm", largest)
	}
	return nil
}

// A ranges is a flag such as "0:5,:,-1/2:".
type ranges []rat.Interval

func (*ranges) Type() string { return "lo:hi,..." }

func (r *ranges) String() string {
	var parts []string
	for _, in := range *r {
		parts = append(parts, in.String())
	}
	return strings.Join(parts, ",")
}

func (r *ranges) Set(text string) error {
	*r = nil
	for field := range strings.SplitSeq(text, ",") {
		lo, hi, found := strings.Cut(field, ":")
		if !found {
			return errors.New("give lo:hi for each axis, as in 0:5,-1:1")
		}
		var in rat.Interval
		var errLo, errHi error
		if lo = strings.TrimSpace(lo); lo != "" {
			in.Lo, errLo = rat.Parse(lo)
		}
		if hi = strings.TrimSpace(hi); hi != "" {
			in.Hi, errHi = rat.Parse(hi)
		}
		if err := errors.Join(errLo, errHi); err != nil {
			return err
		}
		if in.HasLo, in.HasHi = lo != "", hi != ""; in.HasLo && in.HasHi && in.Lo.Cmp(in.Hi) >= 0 {
			return fmt.Errorf("the range %s must go from a smaller number to a larger one", field)
		}
		*r = append(*r, in)
	}
	return nil
}
