package output

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// ownPlane tells a GIS that the coordinates are the model's, and no degrees. RFC 7946 has dropped the member, and GDAL still reads it.
const ownPlane = `"crs":{"type":"name","properties":{"name":"LOCAL_CS[\"model\",UNIT[\"metre\",1]]"}}`

// writeGeoJSON makes a point of each row of a table that starts with id, x and y.
func (t Table) writeGeoJSON(w io.Writer) error {
	names := unique(t.Names, func(name string) string { return name })
	_, err := io.WriteString(w, `{"type":"FeatureCollection",`+ownPlane+`,"features":[`)
	separator := "\n"
	for values := range t.Rows {
		feature := []byte(separator + `{"type":"Feature","geometry":`)
		if x, y := values[1].Float, values[2].Float; view.Finite(x) && view.Finite(y) {
			feature = fmt.Appendf(feature, `{"type":"Point","coordinates":[%v,%v]}`, x, y)
		} else {
			feature = append(feature, "null"...)
		}
		for i, v := range values {
			name, _ := json.Marshal(names[i]) // neither can fail
			value, _ := Value(scalar(v)).MarshalJSON()
			if v.Kind == lp.KindFloat && !view.Finite(v.Float) {
				value = []byte("null") // a text would make the whole column one
			}
			feature = fmt.Appendf(feature, "%s%s:%s", []string{`,"properties":{`, ","}[min(i, 1)], name, value)
		}
		if separator = ",\n"; err == nil {
			_, err = w.Write(append(feature, "}}"...))
		}
	}
	if err == nil {
		_, err = io.WriteString(w, "\n]}\n")
	}
	return err
}

// scalar gives a list or any other compound value as the text that it has in a CSV file.
func scalar(v lp.Value) lp.Value {
	if v.Kind > lp.KindText {
		return lp.Text(v.String())
	}
	return v
}
