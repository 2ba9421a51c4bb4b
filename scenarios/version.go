package scenarios

import (
	"reflect"
	"runtime/debug"
	"strings"
)

// Version returns the version of this module in the running program: a tag, a pseudo-version
// that names the commit, or "devel" if the build recorded neither.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		path := strings.TrimSuffix(reflect.TypeFor[Scenario]().PkgPath(), "/scenarios")
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == path && module.Replace == nil && strings.HasPrefix(module.Version, "v") {
				return module.Version
			}
		}
	}
	return "devel"
}
