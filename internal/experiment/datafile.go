package experiment

import (
	"cmp"
	"os"
	"path/filepath"
)

// cached returns the path of a data set that has been downloaded.
func cached(name string) (string, bool) {
	user, _ := os.UserCacheDir()
	path := filepath.Join(cmp.Or(os.Getenv("DBSBENCH_CACHE"), filepath.Join(user, "dbsbench")), name+".bz2")
	if _, err := os.Stat(path); err != nil {
		return "", false
	}
	return path, true
}
