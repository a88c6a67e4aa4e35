// Package stream writes one description of a polyhedron part by part, before the number of
// its rows is known.
package stream

import (
	"bytes"
	"fmt"
	"io"

	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Writer takes the parts of exactvlp.Stream, and then the status. It writes whole rows only.
type Writer interface {
	Part(*model.Polyhedron) error

	// End completes the output. For the status Stopped, it leaves one that the readers refuse.
	End(model.Status) error
}

// chunk is about the most text that a writer holds.
const chunk = 1 << 16

// CDD returns a writer of an .ine or .ext file, with "*****" for the number of rows, as lrs writes it.
func CDD(w io.Writer, dim int, d model.Description) Writer {
	return &cddWriter{w: w, dim: dim, description: d}
}

type cddWriter struct {
	w           io.Writer
	dim         int
	description model.Description
	begun       bool
	text        []byte
}

func (c *cddWriter) Part(p *model.Polyhedron) error {
	if !c.begun {
		c.begin(len(p.Lines) + len(p.Equations))
	}
	for _, group := range []struct {
		lead string
		rows rat.Matrix
	}{{" 0", p.Lines}, {"", p.Equations}, {" 1", p.Vertices}, {" 0", p.Rays}, {"", p.Inequalities}} {
		for _, row := range group.rows {
			if len(c.text) > chunk {
				if err := c.flush(); err != nil {
					return err
				}
			}
			c.text = append(c.text, group.lead...)
			for _, x := range row {
				c.text = x.Append(append(c.text, ' '))
			}
			c.text = append(c.text, '\n')
		}
	}
	return c.flush()
}

// begin adds the head of a file whose first rows are linear.
func (c *cddWriter) begin(linear int) {
	c.begun, c.text = true, []byte("H-representation\n")
	if c.description == model.ByGenerators {
		c.text[0] = 'V'
	}
	if linear > 0 {
		c.text = fmt.Append(c.text, "linearity ", linear)
		for i := range linear {
			c.text = fmt.Append(c.text, " ", i+1)
		}
		c.text = append(c.text, '\n')
	}
	c.text = fmt.Appendf(c.text, "begin\n***** %d rational\n", c.dim+1)
}

func (c *cddWriter) flush() error {
	_, err := c.w.Write(c.text)
	c.text = c.text[:0]
	return err
}

func (c *cddWriter) End(status model.Status) error {
	switch {
	case status == model.Stopped:
		c.text = append(c.text, "* stopped early: the list is incomplete\n"...)
	case status == model.Infeasible:
		return cdd.WriteEmpty(c.w, c.dim, c.description)
	case !c.begun:
		return cdd.Write(c.w, &model.Polyhedron{Dim: c.dim}, c.description)
	default:
		c.text = append(c.text, "end\n"...)
	}
	return c.flush()
}

// CSV returns a writer of the table of [csv.WriteResult]. A status other than Solved is its last row.
func CSV(w io.Writer, dim int, o csv.WriteOptions) Writer {
	for k := len(o.ObjectiveNames); k < dim; k++ { // a table without rows needs them for its width
		o.ObjectiveNames = append(o.ObjectiveNames, fmt.Sprint("y", k+1))
	}
	return &csvWriter{w: w, dim: dim, options: o}
}

type csvWriter struct {
	w       io.Writer
	dim     int
	options csv.WriteOptions
	begun   bool
	text    bytes.Buffer
}

func (c *csvWriter) Part(p *model.Polyhedron) error {
	return c.write(&model.Result{Status: model.Solved, Image: p})
}

func (c *csvWriter) End(status model.Status) error {
	if status == model.Solved && !c.begun { // the whole space, which a table without rows would not state
		return c.Part(&model.Polyhedron{Dim: c.dim, Inequalities: rat.Matrix{rat.Unit(c.dim+1, 0)}})
	}
	return c.write(&model.Result{Status: status})
}

// write writes the table of r, and its header only the first time.
func (c *csvWriter) write(r *model.Result) error {
	header := 0
	if c.text.Reset(); c.begun {
		if err := csv.WriteResult(&c.text, &model.Result{Status: model.Solved}, c.options); err != nil {
			return err
		}
		header = c.text.Len()
		c.text.Reset()
	}
	if err := csv.WriteResult(&c.text, r, c.options); err != nil {
		return err
	}
	c.begun = true
	_, err := c.w.Write(c.text.Bytes()[header:])
	return err
}
