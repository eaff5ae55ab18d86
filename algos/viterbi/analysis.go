package viterbi

import "lab7720/internal/dsp/vec"

// outsideCost, in bits, settles a doubtful frame in favour of the range. A clear
// note outside it still wins over its own overtones and subharmonics.
const outsideCost = 1

// analyse extends the paths through the current frame.
func (d *detector) analyse() {
	d.analysed++
	samples := d.bands.span(voice, -hop, 3*hop)
	energy := vec.Dot(samples, samples) + hop*silence
	d.repeated = !d.repeated && d.unchanged(energy/d.energy)
	d.energy = energy

	column := d.path.open()
	if d.repeated {
		*column = *d.path.column(1)
		d.spectrum.floor.follow(&d.spectrum.power[long])
		d.scene.follow(column.level)
	} else {
		d.score(column)
		d.price(column)
	}
	d.path.extend()
	d.scene.learn(d.path.best[0].octave, d.path.best[0].chance, column.unvoiced, column.strongest)
}

// unchanged reports whether the last frame's scores will do for this one too,
// given the ratio of their energies. Most of a pause or a vowel is like that, so
// scoring every other frame there saves a third of the work.
func (d *detector) unchanged(swell float32) bool {
	const sure = 0.95
	if d.analysed <= floorSettling {
		return false
	}
	return d.path.column(0).unvoiced > sure && swell < 1.6 || d.path.best[0].chance > sure && swell > 0.7 && swell < 1.6
}

// score fills a column with the current frame's candidates.
func (d *detector) score(column *column) {
	d.spectrum.analyse(d.bands.span(whole, -fftSize/2, fftSize))
	d.scene.describe(d.spectrum, d.bands)
	var found candidates
	d.picker.pick(&found, d.spectrum, d.bands)
	column.scene, column.level, column.strongest = d.scene.features, d.scene.level, found[0].strength
	for i, c := range found {
		d.describe(d.scorer.Layers[0][i*featureCount:][:featureCount], c, column.strongest)
	}
	odds := d.scorer.Run()
	copy(column.summaries[:], d.scorer.Layers[len(scorerShape)-2])
	total := float32(1)
	for i, c := range found {
		own := odds[i*vec.Tile]
		column.nodes[i] = node{lag: c.lag, octave: log2(c.lag), odds: own, chance: exp(own)}
		total += column.nodes[i].chance
	}
	column.unvoiced = 1 / total
}

// price turns odds into chances and costs. Candidates of one pitch share their
// chances. Where there is likely no pitch, all cost about the same.
func (d *detector) price(c *column) {
	const samePitch, indifference = 0.04, 0.05
	partial := &c.nodes[candidateCount-1]
	for i := range candidateCount - 1 {
		if n := &c.nodes[i]; abs(n.octave-partial.octave) < samePitch {
			n.chance += partial.chance
			partial.chance = 0
		}
	}
	for i := range c.nodes {
		n := &c.nodes[i]
		n.chance *= c.unvoiced
		n.price = -log2(n.chance + indifference*c.unvoiced + 1e-5)
		if !d.inRange(rate / n.lag) {
			n.price += outsideCost
		}
	}
}
