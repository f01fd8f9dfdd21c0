package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The page's behaviour is tested in a browser: see page/test.

func TestPolicyNamesEveryScriptAndStyle(t *testing.T) {
	content, err := buildPage(os.DirFS("../.."), []byte("checker"), "<script>notice")
	if err != nil {
		t.Fatal(err)
	}
	policy := regexp.MustCompile(`"default-src 'none';[^"]*"`).FindString(string(content))
	inline := regexp.MustCompile(`(?s)<(?:script|style)>(.*?)</(?:script|style)`).FindAllStringSubmatch(string(content), -1)
	if len(inline) < 2 || len(inline) != strings.Count(policy, "'sha256-") {
		t.Errorf("the page has %d scripts and styles, and the policy %s", len(inline), policy)
	}
	for _, match := range inline {
		if !strings.Contains(policy, policyHash(match[1])) {
			t.Errorf("the policy forbids %.60q", match[0])
		}
	}
}

func TestLargePageIsRefused(t *testing.T) {
	if _, err := buildPage(os.DirFS("../.."), nil, strings.Repeat("n", maxPageSize)); err == nil {
		t.Error("a page past the limit was built")
	}
}
