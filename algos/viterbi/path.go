package viterbi

import "math"

// history is a power of two above the number of frames that the judge reads back over.
const history = 16

// The cost of a change of pitch between two frames, in bits like a candidate's own.
const (
	jumpFree  = 0.03 // octaves
	jumpCost  = 24   // for each octave beyond
	jumpLimit = 10
)

// node is a candidate on the paths.
type node struct {
	lag, octave float32
	odds        float32 // the scorer's
	chance      float32
	price       float32 // its own cost
	cost        float32 // that of the best path to it, over that of the best of all
	from        uint8   // the node before it on that path
}

// column is what is kept of a frame.
type column struct {
	nodes     [candidateCount]node
	summaries [candidateCount * summarySize]float32
	scene     [sceneSize]float32
	unvoiced  float32 // the scorer's chance of that
	level     float32
	strongest float32 // of the candidates
}

// path is the Viterbi search for the cheapest run of candidates. It has no
// unvoiced state: it finds the best pitch there is, and voicing is judged along it.
type path struct {
	columns [history]column
	newest  uint
	best    [history]*node // the cheapest path, by age
	places  [history]int   // of those nodes in their columns
}

func (p *path) column(age int) *column { return &p.columns[(p.newest-uint(age))%history] }

// open returns the column to fill for a new frame.
func (p *path) open() *column {
	p.newest++
	return p.column(0)
}

// extend joins the opened column to the paths, and traces the best one back.
func (p *path) extend() {
	now, before := &p.column(0).nodes, &p.column(1).nodes
	// Positive costs rank as their bits do, and the lowest bits say where each
	// came from. That spares the processor many branches that it could not predict.
	const places = candidateCount - 1
	var reach [candidateCount]uint32
	for i := range reach {
		reach[i] = math.Float32bits(jumpLimit) | uint32(p.places[0])
	}
	for j := range before {
		last := &before[j]
		if last.cost >= jumpLimit {
			continue
		}
		for i := range now {
			step := abs(now[i].octave-last.octave) - jumpFree
			reach[i] = min(reach[i], math.Float32bits(last.cost+jumpCost/2*(step+abs(step)))&^places|uint32(j))
		}
	}
	lowest, at := float32(math.MaxFloat32), 0
	for i := range now {
		now[i].cost, now[i].from = now[i].price+math.Float32frombits(reach[i]), uint8(reach[i]&places)
		if now[i].cost < lowest {
			lowest, at = now[i].cost, i
		}
	}
	for i := range now {
		now[i].cost -= lowest
	}
	for age := range history {
		p.best[age], p.places[age] = &p.column(age).nodes[at], at
		at = int(p.best[age].from)
	}
}
