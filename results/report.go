package results

const reportFile = "report.html"

func reportFiles(string) []string { return []string{reportFile} }

func drawReport(string, Summary) error { return nil }
