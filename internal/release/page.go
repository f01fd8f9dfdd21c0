package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/sumcert/sumcert/internal/version"
)

const (
	pageFile    = "check.html"
	maxPageSize = 3 << 20
)

// pageChecker is the binary that the page runs.
var pageChecker = binary{"check", "wasip1", "wasm"}

// A page is what page/index.html is filled with.
type page struct {
	Version, Notices        string
	CheckerName, CheckerSum string
	Checker                 string // gzip, in base64
	Style, Worker           string
	Scripts                 []string
}

func writePage(ctx context.Context, stage, out string) error {
	checker, err := os.ReadFile(filepath.Join(out, pageChecker.fileName()))
	if err != nil {
		return err
	}
	text, err := notices(ctx, stage, pageChecker)
	if err != nil {
		return err
	}
	content, err := buildPage(os.DirFS(stage), checker, text)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, pageFile), content, 0o666)
}

// buildPage joins the files of the folder page and the checker into one file.
func buildPage(source fs.FS, checker []byte, notices string) ([]byte, error) {
	var err error
	read := func(name string) string {
		content, failure := fs.ReadFile(source, "page/"+name)
		err = cmp.Or(err, failure)
		// A browser hashes a script with its line ends as "\n".
		return strings.ReplaceAll(string(content), "\r\n", "\n")
	}
	p := page{
		Version: version.Release, Notices: notices,
		CheckerName: pageChecker.fileName(), CheckerSum: fmt.Sprintf("%x", sha256.Sum256(checker)), Checker: pack(checker),
		Style: read("style.css"), Worker: read("worker.js"),
	}
	for _, name := range []string{"spell", "command", "files", "marginals", "verdict", "card", "desk"} {
		p.Scripts = append(p.Scripts, read(name+".js"))
	}
	frame, parseErr := template.New(pageFile).Funcs(template.FuncMap{"hash": policyHash}).Parse(read("index.html"))
	if err := cmp.Or(err, parseErr); err != nil {
		return nil, err
	}
	var filled bytes.Buffer
	if err := frame.Execute(&filled, p); err != nil {
		return nil, err
	}
	if filled.Len() > maxPageSize {
		return nil, fmt.Errorf("the page has %d bytes, and may have %d", filled.Len(), maxPageSize)
	}
	return filled.Bytes(), nil
}

// policyHash is how a content security policy names one script or style sheet.
func policyHash(content string) string {
	sum := sha256.Sum256([]byte(content))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func pack(content []byte) string {
	// Neither a valid level nor a write to memory can fail.
	var packed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = compressor.Write(content)
	_ = compressor.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}
