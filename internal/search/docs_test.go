package search

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheRecipeQuotesTheCompiledExample(t *testing.T) {
	page, pageErr := os.ReadFile("../../docs/architecture.md")
	example, exampleErr := os.ReadFile("example_test.go")
	quote := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(page)
	if err := errors.Join(pageErr, exampleErr); err != nil || quote == nil || !strings.Contains(string(example), string(quote[1])) {
		t.Errorf("example_test.go lacks %s (%v)", quote, err)
	}
}
