package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/cmd/internal/plot"
)

// plotFlags holds the flags that only plot has.
type plotFlags struct {
	project bool
	weights bool
	problem string
	view    viewFlag
	lookFlags
}

func (a *app) plotCommand() *cobra.Command {
	var f plotFlags
	cmd := &cobra.Command{
		Use:   "plot FILE -o OUT",
		Short: "Draw the image of a problem, a polyhedron or a saved result",
		Long: `Draw the image of the problem in FILE, the polyhedron of an .ine or .ext file, or
a result that was saved as JSON. The extension of OUT picks the format: .svg, .pdf,
.png or .tex (TikZ), and for three objectives also .html (interactive) and .off.

With more objectives, --keep picks two or three, and the picture is the exact
projection of the image. If it names a variable, the picture is a projection of
the feasible set, as with --project. A saved result records names and senses, but
no other ordering cone: --problem supplies that, and with it the minimal frontier.

Vertices have the numbers and the rounding of the tables.`,
		Example: `  exactvlp plot problem.vlp -o image.pdf
  exactvlp plot problem.vlp --keep 1,2,4 -o image.html
  exactvlp plot result.json --problem problem.vlp -o image.tex
  exactvlp plot model.lp --weights -o weights.pdf
  exactvlp plot cube.ine --view 30,20 -o cube.svg
  exactvlp plot model.lp --size 8x6cm --range 0:4,: --no-legend -o image.pdf`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.plot(args[0], f) },
	}
	a.addSolverFlags(cmd)
	a.addMethodFlags(cmd)
	a.addApproximationFlags(cmd)
	cmd.Flags().StringVarP(&a.output, "output", "o", "", "write the picture to `OUT`, in the format of its extension")
	addChoice(cmd, &a.format, "format", "format of the picture", pictureFormatNames(3)...)
	a.addProjectionFlags(cmd, "show")
	cmd.Flags().BoolVar(&f.project, "project", false, "draw P[S], without the ordering cone")
	cmd.Flags().StringVar(&f.problem, "problem", "", "take the names and the ordering cone of a saved result from `FILE`")
	cmd.Flags().Var(&f.view, "view", "direction from which three objectives are seen, in degrees")
	cmd.Flags().BoolVar(&f.weights, "weights", false, "draw the triangle of three weights, with the region of each vertex")
	f.addLookFlags(cmd)
	a.addNumberFlags(cmd)
	return cmd
}

func pictureFormatNames(objectives int) []string {
	var names []string
	for _, format := range plot.Formats(objectives) {
		names = append(names, string(format))
	}
	return names
}

// choosePictureFormat follows --format, and else the extension of the output file.
func (a *app) choosePictureFormat() (plot.Format, error) {
	name := cmp.Or(strings.ToLower(a.format), strings.TrimPrefix(extension(a.output), "."))
	name = cmp.Or(map[string]string{"tex": "tikz", "htm": "html"}[name], name)
	choices := strings.Join(pictureFormatNames(3), ", ")
	switch {
	case slices.Contains(pictureFormatNames(3), name):
		return plot.Format(name), nil
	case a.format != "":
		return "", fmt.Errorf("unknown picture format %q: use one of %s", a.format, choices)
	case !isFile(a.output):
		return "", errors.New("name the picture with -o, as in -o image.svg, or give --format for standard output")
	}
	return "", fmt.Errorf("the extension of %s names no picture format: add --format with one of %s", a.output, choices)
}

func (a *app) plot(path string, f plotFlags) error {
	format, err := a.choosePictureFormat()
	if err != nil {
		return err
	}
	if err := cmp.Or(a.checkDigits(), a.checkDestinations(path), a.checkDestinations(f.problem)); err != nil {
		return err
	}
	input, err := a.readInput(path)
	if err != nil {
		return err
	}
	if f.weights {
		return a.plotWeights(path, input, f, format)
	}
	subject, err := a.plotSubject(path, input, f)
	if err != nil {
		return err
	}
	if err := checkPicture(subject.objectives, format, f); err != nil {
		return fmt.Errorf("%s: %w", displayName(path), err)
	}
	var picture *plot.Picture
	err = a.longCall(func(ctx context.Context) error {
		figure, err := subject.figure(ctx)
		if err != nil {
			return err
		}
		figure.View, figure.Look = f.view.View, a.look(f.lookFlags)
		picture, err = plot.Prepare(ctx, figure)
		return err
	})
	return a.deliverPicture(err, func(w io.Writer) error { return picture.Write(w, format) })
}

// deliverPicture writes a picture, unless preparing it has ended with an error.
func (a *app) deliverPicture(err error, write func(io.Writer) error) error {
	if isStop(err) {
		message := "exactvlp: stopped early; no picture is written"
		if a.checkpoint != "" {
			message += "; run the same command to continue"
		}
		a.say(message)
		return exitStopped
	}
	if err != nil {
		return err
	}
	return a.writeTo(a.output, write)
}

// checkPicture refuses, before any long work, what cannot be drawn.
func checkPicture(objectives int, format plot.Format, f plotFlags) error {
	switch {
	case objectives < 2:
		return errors.New("a picture needs two or three objectives, and there is one")
	case objectives > 3:
		return fmt.Errorf("a picture cannot show %d objectives: choose two or three, as in --keep 1,2,3", objectives)
	case !slices.Contains(plot.Formats(objectives), format):
		return fmt.Errorf("the %s format is for three objectives; for two, use one of %s", format, strings.Join(pictureFormatNames(2), ", "))
	case objectives == 2 && f.view.View != nil:
		return errors.New("--view is for three objectives, and there are two")
	}
	return f.check(objectives, format)
}

// A viewFlag is a flag such as "30,20".
type viewFlag struct{ *plot.View }

func (*viewFlag) Type() string { return "azimuth,elevation" }

func (v *viewFlag) String() string {
	if v.View == nil {
		return ""
	}
	return fmt.Sprintf("%g,%g", v.Azimuth, v.Elevation)
}

func (v *viewFlag) Set(text string) error {
	first, second, _ := strings.Cut(text, ",")
	azimuth, err1 := strconv.ParseFloat(strings.TrimSpace(first), 64)
	elevation, err2 := strconv.ParseFloat(strings.TrimSpace(second), 64)
	if inRange := math.Abs(azimuth) <= 360 && math.Abs(elevation) <= 90; err1 != nil || err2 != nil || !inRange {
		return errors.New("give an azimuth from -360 to 360 and an elevation from -90 to 90, as in 30,20")
	}
	v.View = &plot.View{Azimuth: azimuth, Elevation: elevation}
	return nil
}
