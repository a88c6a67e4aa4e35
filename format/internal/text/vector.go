package text

import "github.com/exactvlp/exactvlp/rat"

// Numbers reads each field as [Source.Number] does.
func (s *Source) Numbers(fields []string) (rat.Vec, error) {
	v := make(rat.Vec, len(fields))
	for k, field := range fields {
		var err error
		if v[k], err = s.Number(field); err != nil {
			return nil, err
		}
	}
	return v, nil
}
