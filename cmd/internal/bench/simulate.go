package main

// What a run on a cluster would take on many cores, from its record of tasks. Each task keeps its
// time, and is ready once the outcome that gave rise to it has been merged. A free core takes the
// ready task that came first in the record. One core is the coordinator's, which merges one
// outcome at a time. This is list scheduling (R. Graham, "Bounds on multiprocessing timing
// anomalies", 1969). It leaves out that more jobs would do other, and perhaps more, tasks.

import (
	"bufio"
	"container/heap"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// A recordedTask is a line of a work folder's tasks.tsv.
type recordedTask struct {
	seconds, merging float64
	isFirst          bool  // it waits for none
	followers        []int // their places in the record
}

// A record has the tasks of each coordinator that has run in a folder.
type record [][]recordedTask

func readRecord(path string) (r record, _ error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var place map[string]int
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		fields := strings.Split(lines.Text(), "\t")
		if fields[0] == "task" {
			r, place = append(r, nil), map[string]int{}
		}
		if len(fields) != 5 || r == nil {
			continue // a kill may cut a line short
		}
		seconds, err := strconv.ParseFloat(fields[3], 64)
		merging, mergingErr := strconv.ParseFloat(fields[4], 64)
		if err != nil || mergingErr != nil {
			continue
		}
		tasks := &r[len(r)-1]
		before, waits := place[fields[1]]
		if waits {
			(*tasks)[before].followers = append((*tasks)[before].followers, len(*tasks))
		}
		place[fields[0]], *tasks = len(*tasks), append(*tasks, recordedTask{seconds: seconds, merging: merging, isFirst: !waits})
	}
	if r.work() == 0 && lines.Err() == nil {
		return nil, fmt.Errorf("%s records no task", path)
	}
	return r, lines.Err()
}

func (r record) work() (seconds float64) {
	for _, tasks := range r {
		for _, t := range tasks {
			seconds += t.seconds
		}
	}
	return seconds
}

// efficiency returns the time of all tasks, over the time of so many cores until the last is merged.
// A task waits for the latency, in seconds, after it is ready.
func (r record) efficiency(cores int, latency float64) float64 {
	total := 0.0
	for _, tasks := range r {
		total += makespan(tasks, cores-1, latency)
	}
	return r.work() / (total * float64(cores))
}

func makespan(tasks []recordedTask, idle int, latency float64) (merged float64) {
	var waiting, ready, running events // by the time at which they are ready, by place, and by their end
	for k, t := range tasks {
		if t.isFirst {
			heap.Push(&waiting, event{latency, k})
		}
	}
	for len(waiting)+len(running) > 0 {
		var now float64
		if len(running) == 0 || len(waiting) > 0 && waiting[0].key < running[0].key {
			for now = waiting[0].key; len(waiting) > 0 && waiting[0].key == now; {
				k := waiting.take().task
				heap.Push(&ready, event{float64(k), k})
			}
		} else {
			ended := running.take()
			now, idle, merged = ended.key, idle+1, max(merged, ended.key)+tasks[ended.task].merging
			for _, k := range tasks[ended.task].followers {
				heap.Push(&waiting, event{merged + latency, k})
			}
		}
		for ; idle > 0 && len(ready) > 0; idle-- {
			k := ready.take().task
			heap.Push(&running, event{now + tasks[k].seconds, k})
		}
	}
	return merged
}

type event struct {
	key  float64
	task int
}

// events implements heap.Interface.
type events []event

func (h events) Len() int           { return len(h) }
func (h events) Less(i, j int) bool { return h[i].key < h[j].key }
func (h events) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *events) Push(e any)        { *h = append(*h, e.(event)) }

func (h *events) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}

func (h *events) take() event {
	first := (*h)[0]
	heap.Pop(h)
	return first
}

// printSimulation prints the efficiencies for the record at path.
func printSimulation(w io.Writer, path string) error {
	r, err := readRecord(path)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "The tasks took %s s. The simulated efficiency is:\n\n", significant(r.work()))
	rows := [][]string{{"wait before each task", "64 cores", "1024 cores"}}
	for _, latency := range []float64{0, 1, 30} {
		percent := func(cores int) string { return significant(100*r.efficiency(cores, latency)) + "%" }
		rows = append(rows, []string{fmt.Sprintf("%g s", latency), percent(64), percent(1024)})
	}
	printMarkdown(w, rows)
	return nil
}
