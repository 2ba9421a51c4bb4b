package population

// Files returns what [Load] would give as the population's Files. It reads none of them.
func Files(source Source) ([]string, error) {
	source, err := source.resolve()
	return source.files(), err
}
