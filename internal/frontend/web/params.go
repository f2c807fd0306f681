package web

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
)

// params are a query's names and values, in order.
type params [][2]string

var escaped = regexp.MustCompile(`(%[0-9a-fA-F]{2})+`)

// parseParams differs from a form's reading: + is a plus, so that NH4+ keeps its
// charge, and a % that escapes nothing is a percent sign.
func parseParams(query string) (p params) {
	decode := func(text string) string {
		return escaped.ReplaceAllStringFunc(text, func(run string) string {
			plain, _ := url.PathUnescape(run) // the pattern has checked it
			return plain
		})
	}
	for pair := range strings.SplitSeq(query, "&") {
		if name, value, _ := strings.Cut(pair, "="); pair != "" {
			p = append(p, [2]string{decode(name), decode(value)})
		}
	}
	return p
}

func (p params) String() string {
	pairs := make([]string, len(p))
	for i, pair := range p {
		pairs[i] = pair[0] + "=" + strings.ReplaceAll(url.QueryEscape(pair[1]), "+", "%20")
	}
	return strings.Join(pairs, "&")
}

func (p params) without(names ...string) params {
	return slices.DeleteFunc(slices.Clone(p), func(pair [2]string) bool { return slices.Contains(names, pair[0]) })
}

// take removes a name, and returns its values.
func (p *params) take(name string) (values []string) {
	for _, pair := range *p {
		if pair[0] == name {
			values = append(values, pair[1])
		}
	}
	*p = p.without(name)
	return values
}

// takeLast removes a name, and returns its last value, or "".
func (p *params) takeLast(name string) string {
	values := append([]string{""}, p.take(name)...)
	return values[len(values)-1]
}

func (p *params) takeMolecules(most int) ([]string, error) {
	switch texts := p.take("molecule"); {
	case len(texts) == 0:
		return nil, options.Usagef("give a molecule, as in ?molecule=C6H12O6")
	case len(texts) > most:
		return nil, options.Usagef("this route takes at most %d of molecule, not %d", most, len(texts))
	default:
		return texts, nil
	}
}

// job reads the parameters as options, for some molecules. None in any scope names a file.
func (p params) job(ctx context.Context, scope options.Scope, molecules int) (*job.Job, error) {
	var o options.Options
	for _, pair := range p {
		if err := o.Set(scope, strings.ReplaceAll(pair[0], "_", "-"), pair[1]); err != nil {
			return nil, err
		}
	}
	if molecules*len(o.Ions) > maxIons {
		return nil, refusal(http.StatusUnprocessableEntity, "there are more than the limit of %d ions", maxIons)
	}
	o.Query.MaxPeaks = min(cmp.Or(o.Query.MaxPeaks, maxPeaks), maxPeaks)
	o.Pick.MaxPoints = maxPeaks
	o.Query.Context = ctx
	j, err := job.New(o)
	if err != nil {
		return nil, err
	}
	return j.OnOneThread(), nil
}
