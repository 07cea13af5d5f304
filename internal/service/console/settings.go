package console

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

const daySeconds = 86400

func (v *visit) settings() error {
	s, etag, err := v.Settings.Current()
	if err != nil {
		return err
	}
	var mapping []string
	for _, ours := range slices.Sorted(maps.Keys(s.OpenAICategories)) {
		mapping = append(mapping, ours+": "+strings.Join(s.OpenAICategories[ours], ", "))
	}
	d := data{"Settings": s, "Mapping": strings.Join(mapping, "\n"), "CommentDays": "", "ETag": etag}
	if s.Webhook.URL != "" {
		d["WebhookStatus"] = v.webhookStatus("")
	}
	if s.CommentTTLSeconds > 0 {
		d["CommentDays"] = strconv.FormatFloat(float64(s.CommentTTLSeconds)/daySeconds, 'f', -1, 64)
	}
	return v.page("settings", v.t("Settings", "设置"), "settings", d)
}

func (v *visit) saveSettings() (err error) {
	s := model.Settings{
		CheckTimeoutMS: int(v.amount("check_timeout_ms", &err)), StatsTTLDays: int(v.amount("stats_ttl_days", &err)),
		AuditTTLDays:      int(v.amount("audit_ttl_days", &err)),
		CommentTTLSeconds: int64(math.Round(v.amount("comment_days", &err) * daySeconds)), Webhook: v.webhook(),
		OpenAICategories: map[string][]string{},
	}
	if err != nil {
		return invalid(err)
	}
	for line := range strings.Lines(strings.ReplaceAll(v.get("openai_categories"), "：", ":")) {
		if colon := strings.LastIndexByte(line, ':'); colon >= 0 {
			s.OpenAICategories[strings.TrimSpace(line[:colon])] = append([]string{}, commaList(line[colon+1:])...)
		} else if strings.TrimSpace(line) != "" {
			return invalid(v.t("Each line of OpenAI's categories needs a colon.", "OpenAI 分类的每一行都需要冒号。"))
		}
	}
	saved, err := v.Settings.PutSettings(v, v.caller, v.etag(), s)
	if isStale(err) {
		return v.settingsConflict(s)
	}
	return v.saved(saved.Version, err, "settings")
}
