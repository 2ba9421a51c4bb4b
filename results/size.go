package results

import "fmt"

// FormatBytes writes the size of traces for people, in MB or GB and as at least 0.1 MB.
func FormatBytes(bytes int64) string {
	if bytes >= 1e9 {
		return fmt.Sprintf("%.1f GB", float64(bytes)/1e9)
	}
	return fmt.Sprintf("%.1f MB", max(float64(bytes)/1e6, 0.1))
}
