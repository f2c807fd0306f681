package correct

// Which rows belong together
//
// Rows of one sample and name are one peak group, unless they differ in formula, derivative or
// El-MAVEN's metaGroupId. Where isotopologues still come twice, only the order is left to go by:
// each group then starts with its unlabelled row. Sorting a sheet destroys that order, and a slip
// in one cell parts a row from its group. Either leaves the rows in doubt, and they get no numbers.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A member is a row with its label read.
type member struct {
	*areas.Row
	isotopologue string // as nameOf spells it; "" if the row cannot be read
	isUnlabelled bool
}

// A peakGroup is the rows of one compound.
type peakGroup struct {
	rows      []member
	isInDoubt bool // whether the rows belong together
	repeat    int  // how many earlier groups only the order tells from this one
	number    int  // among those of its name, from 1
}

// A variant is what tells the groups of one name apart.
type variant struct{ formula, derivative, group string }

func variantOf(row *areas.Row) variant { return variant{row.Formula, row.Derivative, row.Group} }

// group gathers each compound's rows. The groups are in the order of their first rows.
func (r *Run) group(t *areas.Table) (groups []*peakGroup) {
	type name struct{ sample, name, formula string }
	type key struct {
		name
		variant
	}
	byName, byKey := map[name][]*peakGroup{}, map[key]*peakGroup{}
	for i := range t.Rows {
		row := &t.Rows[i]
		k := key{name{sample: row.Sample, name: row.Name}, variantOf(row)}
		if row.Name == "" {
			k.name.formula = row.Formula
		}
		if byKey[k] == nil {
			byKey[k] = new(peakGroup)
			alike := name{sheet.Word(row.Sample), sheet.Word(row.Name), k.name.formula} // but for case and punctuation
			byName[alike] = append(byName[alike], byKey[k])
		}
		byKey[k].rows = append(byKey[k].rows, r.memberOf(row))
	}
	for _, namesakes := range byName {
		r.doubtStrays(namesakes)
		for _, g := range namesakes {
			groups = append(groups, r.split(g)...)
		}
	}
	for _, g := range groups {
		r.doubtIons(g)
	}
	slices.SortFunc(groups, func(a, b *peakGroup) int { return cmp.Compare(a.rows[0].Line, b.rows[0].Line) })
	return groups
}

func (r *Run) memberOf(row *areas.Row) member {
	labels, err := areas.Labels(row.Label, r.isotopes)
	if row.Fault != "" || err != nil {
		r.fail(row, fault.New("bad-row", "%s"+emptied, cmp.Or(row.Fault, fmt.Sprint(err))))
		return member{Row: row}
	}
	return member{row, nameOf(labels), slices.Max(labels) == 0}
}

func (g *peakGroup) has(row member) bool {
	return row.isotopologue != "" && slices.ContainsFunc(g.rows, func(other member) bool { return other.isotopologue == row.isotopologue })
}

func isUnlabelled(row member) bool { return row.isUnlabelled }

// doubtStrays finds rows that have no unlabelled one, and would fill a gap in another group of their name.
func (r *Run) doubtStrays(namesakes []*peakGroup) {
	for _, stray := range namesakes {
		if slices.ContainsFunc(stray.rows, isUnlabelled) {
			continue
		}
		for _, g := range namesakes {
			if g == stray || slices.ContainsFunc(stray.rows, g.has) {
				continue
			}
			g.isInDoubt, stray.isInDoubt = true, true
			for _, row := range stray.rows {
				differing := difference(row.Row, g.rows[0].Row)
				r.fail(row.Row, fault.New("row-differs", "the row may belong with {line=%d}, but its %s differs"+emptied+
					". If they are one peak group, give them the same %s; if not, add this group's unlabelled row", g.rows[0].Line, differing, differing))
			}
		}
	}
}

func difference(a, b *areas.Row) string {
	switch {
	case a.Name != b.Name:
		return "name"
	case a.Sample != b.Sample:
		return "sample"
	case a.Formula != b.Formula:
		return "formula"
	case a.Derivative != b.Derivative:
		return "derivative"
	}
	return "metaGroupId"
}

// doubtIons finds a group whose rows name different adducts or charges.
func (r *Run) doubtIons(g *peakGroup) {
	var adduct, charge string
	for _, row := range g.rows {
		adduct, charge = cmp.Or(adduct, row.Adduct), cmp.Or(charge, row.Charge)
		if cmp.Or(row.Adduct, adduct) != adduct || cmp.Or(row.Charge, charge) != charge {
			r.fail(row.Row, fault.New("row-differs", "the adduct or the charge differs from that of the compound's rows above"+emptied))
			g.isInDoubt = true
		}
	}
}

// split parts rows by their order, if an isotopologue comes twice.
func (r *Run) split(all *peakGroup) []*peakGroup {
	lines := map[string]int{} // where each isotopologue first comes
	var repeats []member
	for _, row := range all.rows {
		if _, isKnown := lines[row.isotopologue]; isKnown {
			repeats = append(repeats, row)
		} else if row.isotopologue != "" {
			lines[row.isotopologue] = row.Line
		}
	}
	if repeats == nil {
		return []*peakGroup{all}
	}
	if groups := runsOf(all); groups != nil && !looksSorted(all.rows) {
		return groups
	}
	for _, row := range repeats {
		r.fail(row.Row, fault.New("repeated-isotopologue", "the isotopologue %s is on {line=%d} too, and it is not certain which rows belong together"+emptied+
			". Give each replicate or peak group its own name", syntax.Clip(row.Label), lines[row.isotopologue]))
	}
	all.isInDoubt = true
	return []*peakGroup{all}
}

// runsOf starts a group at each unlabelled row. It returns nil if that leaves a row out, or an isotopologue twice in a group.
func runsOf(all *peakGroup) (groups []*peakGroup) {
	var g *peakGroup
	for _, row := range all.rows {
		if row.isUnlabelled {
			g = &peakGroup{isInDoubt: all.isInDoubt, repeat: len(groups)}
			groups = append(groups, g)
		}
		if g == nil || g.has(row) {
			return nil
		}
		g.rows = append(g.rows, row)
	}
	return groups
}

// looksSorted reports whether the rows may have left the order in which they were written. El-MAVEN's
// numbers settle that. Without them, the sign is that all the unlabelled rows come before all the others.
func looksSorted(rows []member) bool {
	firstLabelled := slices.IndexFunc(rows, func(row member) bool { return !row.isUnlabelled })
	if firstLabelled < 0 {
		return false
	}
	serials := map[int]bool{}
	for _, row := range rows {
		serials[row.Serial] = true
	}
	if len(serials) == len(rows) {
		return !slices.IsSortedFunc(rows, func(a, b member) int { return cmp.Compare(a.Serial, b.Serial) })
	}
	return !slices.ContainsFunc(rows[firstLabelled:], isUnlabelled)
}

// numberGroups gives a group one number in every sample. Derivatives count apart only if a sample has two of the name's.
func numberGroups(groups []*peakGroup) {
	derivatives, hasSeveral := map[[2]string]string{}, map[string]bool{}
	for _, g := range groups {
		first := g.rows[0]
		key := [2]string{first.Sample, first.Name}
		if other, isKnown := derivatives[key]; isKnown && other != first.Derivative {
			hasSeveral[first.Name] = true
		}
		derivatives[key] = first.Derivative
	}
	type identity struct {
		name string
		variant
		repeat int
	}
	numbers, counts := map[identity]int{}, map[string]int{}
	for _, g := range groups {
		first := g.rows[0]
		id := identity{first.Name, variantOf(first.Row), g.repeat}
		if !hasSeveral[id.name] {
			id.derivative = ""
		}
		if numbers[id] == 0 {
			name := cmp.Or(id.name, id.formula)
			counts[name]++
			numbers[id] = counts[name]
		}
		g.number = numbers[id]
	}
}
