package dd

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// The saved forms are gob streams of these types. They are part of the
// checkpoint format: fields may be added, and none may change its name or meaning.

type savedCone struct {
	Dim                    int
	Rows, Equations, Lines []rat.IntVec
	Generations            []uint32     // by slot
	Rays                   []rat.IntVec // of the slots in use
	Tight                  [][]int32    // likewise
	Free                   []int32
}

type savedConverter struct {
	Cone     []byte
	Rows     []rat.IntVec // those not yet inserted, in order
	Filing   bool
	Violates []int32 // one for each of Rows, once filing has started
}

var errState = errors.New("the saved state is inconsistent")

// MarshalBinary saves the cone in a form that later releases can read.
func (c *Cone) MarshalBinary() ([]byte, error) {
	saved := savedCone{Dim: c.dim, Rows: c.rows, Equations: c.equations, Lines: c.lines, Free: c.free}
	for _, r := range c.rays {
		saved.Generations = append(saved.Generations, r.generation)
		if r.alive() {
			saved.Rays, saved.Tight = append(saved.Rays, r.vector), append(saved.Tight, r.tight)
		}
	}
	var buf bytes.Buffer
	err := gob.NewEncoder(&buf).Encode(saved)
	return buf.Bytes(), err
}

// UnmarshalBinary replaces a cone from [NewCone] by a saved one of the same
// dimension, whose [Ray] values stay valid. It checks the form of the data, and
// trusts its mathematics.
func (c *Cone) UnmarshalBinary(data []byte) error {
	var saved savedCone
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&saved); err != nil {
		return fmt.Errorf("reading a saved cone: %w", err)
	}
	if saved.Dim != c.dim || len(saved.Rays) != len(saved.Tight) ||
		!haveLength(c.dim, saved.Rows, saved.Equations, saved.Lines, saved.Rays) {
		return errState
	}
	restored := Cone{
		dim: c.dim, split: split{team: team{threads: c.split.threads}}, spareSplits: c.spareSplits, restores: c.restores + 1,
		rows: saved.Rows, equations: saved.Equations, lines: saved.Lines,
		rays: make([]ray, len(saved.Generations)), free: saved.Free,
	}
	var free []int32
	for slot, generation := range saved.Generations {
		r := &restored.rays[slot]
		if r.generation = generation; !r.alive() {
			free = append(free, int32(slot))
			continue
		}
		if len(saved.Rays) == 0 || !increasingBelow(saved.Tight[0], len(saved.Rows)) {
			return errState
		}
		r.vector, r.tight = saved.Rays[0], saved.Tight[0]
		saved.Rays, saved.Tight = saved.Rays[1:], saved.Tight[1:]
		restored.incidences += len(r.tight)
	}
	if !slices.Equal(free, slices.Sorted(slices.Values(saved.Free))) {
		return errState
	}
	*c = restored
	c.buildIndex()
	return nil
}

func haveLength(dim int, lists ...[]rat.IntVec) bool {
	return !slices.ContainsFunc(slices.Concat(lists...), func(v rat.IntVec) bool { return v.Len() != dim })
}

func increasingBelow(list []int32, limit int) bool {
	previous := int32(-1)
	for _, n := range list {
		if n <= previous {
			return false
		}
		previous = n
	}
	return int(previous) < limit
}

// MarshalBinary saves the conversion in a form that later releases can read.
func (v *Converter) MarshalBinary() ([]byte, error) {
	cone, err := v.cone.MarshalBinary()
	if err != nil {
		return nil, err
	}
	saved := savedConverter{Cone: cone, Rows: v.rows[v.next:], Filing: v.filing}
	if v.violates != nil {
		saved.Violates = v.violates[v.next:]
	}
	var buf bytes.Buffer
	err = gob.NewEncoder(&buf).Encode(saved)
	return buf.Bytes(), err
}

// UnmarshalBinary makes a new Converter continue a saved conversion of the same input.
func (v *Converter) UnmarshalBinary(data []byte) error {
	var saved savedConverter
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&saved); err != nil {
		return fmt.Errorf("reading a saved conversion: %w", err)
	}
	cone := NewCone(v.cone.dim, v.cone.split.threads)
	if err := cone.UnmarshalBinary(saved.Cone); err != nil {
		return err
	}
	if !haveLength(cone.dim, saved.Rows) || saved.Violates != nil && len(saved.Violates) != len(saved.Rows) {
		return errState
	}
	waiting := make([][]int32, len(cone.rays))
	for i, slot := range saved.Violates {
		if slot == noSlot {
			continue
		}
		if slot < 0 || int(slot) >= len(cone.rays) || !cone.rays[slot].alive() {
			return errState
		}
		waiting[slot] = append(waiting[slot], int32(i))
	}
	v.cone, v.rows, v.next = cone, saved.Rows, 0
	v.filing, v.violates, v.waiting = saved.Filing, saved.Violates, waiting
	return nil
}
