package reverse

// A list on a cluster. Rows wait in the work folder until the search has ended, since those that
// were printed could not be taken back after a kill. A checkpoint names the files that have the
// rows of just those subtrees that it counts as searched, so no row is listed twice.

import (
	"context"
	"errors"
	"time"

	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	// heldEntries is about the most numbers in the rows of one result, or of one kept file.
	heldEntries = 1 << 21

	// longestListing keeps the rows of one task below that.
	longestListing = time.Second / 2
)

// A savedList is the checkpoint of a work folder, as a gob: fields may be added, and none may
// change its name or meaning.
type savedList struct {
	Search *Saved
	Kept   []string // the files with the rows so far
}

// A dealtList is a [dealtSearch] that keeps its rows.
type dealtList struct {
	*dealtSearch
	folder *cluster.Folder
	kept   []string
	rows   []rat.IntVec // that are not yet in a file
}

// listOnCluster has jobs search the whole tree, and then yields the rows.
func (r *Race) listOnCluster(ctx context.Context) error {
	o := cluster.Of(ctx)
	folder, err := o.Open("stream", "a list")
	if err != nil {
		return err
	}
	defer folder.Close()
	saved, err := r.savedOrPlanned(ctx, folder)
	if err != nil || r.state.Empty {
		return err
	}
	tree := saved.Search.Tree
	d, err := r.dealList(ctx, folder, saved)
	for err == nil {
		damage := d.eachFile(ctx, func([]byte) error { return nil })
		if damage == nil || ctx.Err() != nil {
			break
		}
		o.Warn(damage.Error() + "; the search begins anew")
		d, err = r.dealList(ctx, folder, savedList{Search: New(tree, Options{}).Save()})
	}
	if err == nil {
		err = r.yield(tree.Known())
	}
	if err != nil {
		return err
	}
	err = d.eachFile(ctx, func(data []byte) error {
		rows, err := cluster.Decode[[]rat.IntVec](data)
		if err != nil {
			return err
		}
		return r.yield(tree.Part(rows))
	})
	r.state.Done, r.state.Total = err == nil, d.Tally()
	return err
}

func (r *Race) savedOrPlanned(ctx context.Context, folder *cluster.Folder) (savedList, error) {
	if state := folder.Saved(); state != nil {
		return cluster.Decode[savedList](state)
	}
	r.report(model.Progress{Phase: "removing redundant rows"})
	tree, err := Plan(ctx, r.Given, r.From, r.ExactOnly)
	if err != nil {
		return savedList{}, err
	}
	if tree == nil {
		r.state.Done, r.state.Empty = true, true
		return savedList{}, nil
	}
	return savedList{Search: New(tree, Options{}).Save()}, nil
}

func (r *Race) dealList(ctx context.Context, folder *cluster.Folder, saved savedList) (*dealtList, error) {
	o := cluster.Of(ctx)
	search, err := Restore(saved.Search, Options{List: true, Workers: o.Jobs})
	if err != nil {
		return nil, err
	}
	d := &dealtList{folder: folder, kept: saved.Kept}
	d.dealtSearch = &dealtSearch{Search: search, race: r, taskTime: min(o.JobTime/4, longestListing), leftBy: map[string]int64{}}
	d.found = func(rows []rat.IntVec) { d.rows = append(d.rows, rows...) }
	if d.tree, err = cluster.Encode(d.Tree()); err == nil {
		err = cluster.Deal(ctx, folder, JobKind, d)
	}
	return d, err
}

func (d *dealtList) Merge(ids []int64, data []byte) error {
	if err := d.dealtSearch.Merge(ids, data); err != nil || len(d.rows)*(1+d.Tree().Dim) < heldEntries && !d.Done() {
		return err
	}
	return d.keepRows()
}

func (d *dealtList) Save() ([]byte, error) {
	if err := d.keepRows(); err != nil {
		return nil, err
	}
	return cluster.Encode(savedList{d.Search.Save(), d.kept})
}

func (d *dealtList) keepRows() error {
	if len(d.rows) == 0 {
		return nil
	}
	data, err := cluster.Encode(d.rows)
	if err != nil {
		return err
	}
	name, err := d.folder.Keep(data)
	if err == nil {
		d.kept, d.rows = append(d.kept, name), nil
	}
	return err
}

func (d *dealtList) eachFile(ctx context.Context, visit func([]byte) error) error {
	for _, name := range d.kept {
		data, err := d.folder.Kept(name)
		if err = errors.Join(err, ctx.Err()); err == nil {
			err = visit(data)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}
