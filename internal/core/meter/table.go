package meter

// Table is one of a router's tables, as text.
type Table struct {
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
	// Total counts all the entries; Rows may hold only the first.
	Total int `json:"total"`
}
