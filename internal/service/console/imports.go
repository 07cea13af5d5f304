package console

import (
	"fmt"
	"net/http"
	"strconv"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/wordlist"
)

func (v *visit) importPage() error {
	return v.listPage("import", data{"Formats": wordlist.Formats(), "Encodings": wordlist.Encodings()})
}

// importFile is sent the file for the preview and again to save it, so no node has to keep it.
func (v *visit) importFile() error {
	const inMemory = 32 << 20
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, wordlist.MaxFileSize+maxForm)
	if v.r.ContentLength > wordlist.MaxFileSize+maxForm || v.r.ParseMultipartForm(inMemory) != nil {
		return invalid(fmt.Sprintf(v.t("The upload broke off, or is larger than %d MiB.", "上传中断，或文件大于 %d MiB。"),
			wordlist.MaxFileSize>>20))
	}
	defer v.r.MultipartForm.RemoveAll() //nolint:errcheck // the server tries again
	file, about, err := v.r.FormFile("file")
	if err != nil {
		return invalid(v.t("Choose a file first.", "请先选择文件。"))
	}
	defer file.Close()
	o := model.ImportOptions{
		Filename: fmt.Sprintf("%.200s", about.Filename), Format: v.get("format"), Encoding: v.get("encoding"),
		Category: v.get("category"), Risk: v.get("risk"), Columns: v.get("columns"), Levels: v.get("levels"),
		Replace: v.has("replace"), SkipInvalid: true, // the preview has shown them
	}
	if v.has("confirm") {
		report, err := v.Lists.Import(v, v.caller, v.get("name"), file, o)
		return v.saved(report.Version, err, "list", "name", v.get("name"))
	}
	report, preview, err := v.Lists.PreviewImport(v, v.get("name"), file, o)
	if err != nil {
		return err
	}
	return v.fragment("import-preview", data{"Report": report, "Preview": preview, "Filename": o.Filename})
}

// doubt returns the message of a warning about a value. The English is a sentence that starts with that value in
// quotation marks. The Chinese does without it, since the page shows it.
func (l language) doubt(message string) string {
	value, _ := strconv.QuotedPrefix(message) // or else there is none
	return l.t(message, l.message(message[len(value):]))
}
