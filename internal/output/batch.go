package output

// The files of a batch that its report is made from.
const (
	BatchFile   = "batch.json"
	ResultsFile = "results.csv"
)

// A Batch is batch.json.
type Batch struct {
	Format  int    `json:"format"`
	Name    string `json:"name"`
	Command string `json:"command"`
	// These are the numbers of columns of the results, from 0.
	Parameters []int `json:"parameter_columns"`
	Outputs    []int `json:"output_columns"`
}
