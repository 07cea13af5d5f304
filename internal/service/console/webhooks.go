package console

import (
	"context"
	"fmt"
	"net/http"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// webhookStatus returns that of a scene's own webhook, or with no scene that of the settings. It is nil if there
// is no such webhook, or the database does not say: the form around it is still worth showing.
func (v *visit) webhookStatus(scene string) *model.WebhookStatus {
	if !v.may(access.Manage) || !v.Replica.Database().Up {
		return nil
	}
	ctx, cancel := context.WithTimeout(v, asideTimeout)
	defer cancel()
	statuses, err := v.Webhooks.Statuses(ctx)
	if err != nil {
		return nil
	}
	for i := range statuses {
		if statuses[i].Scene == scene {
			return &statuses[i]
		}
	}
	return nil
}

// testWebhook answers with the outcome, and with the details and the notice as they are after it.
func (v *visit) testWebhook() error {
	outcome, err := v.Webhooks.Test(v, v.get("scene"))
	if err != nil {
		return err
	}
	status := v.webhookStatus(v.get("scene"))
	d := data{"Outcome": outcome, "Status": status}
	v.addAsides(d)
	return v.fragment("webhook-tested", d)
}

// describeAttempt says what came of a request to a webhook.
func (l language) describeAttempt(a model.WebhookAttempt) string {
	switch a.Cause {
	case model.CauseTimeout:
		return l.t("The receiver did not answer in time.", "接收方未在时限内响应。")
	case model.CauseDNS:
		return l.t("The receiver's name could not be resolved.", "无法解析接收方的域名。")
	case model.CauseAddress:
		return l.t("The receiver has a link-local address, which is refused.", "接收方是链路本地地址，不允许发送。")
	case model.CauseConnect:
		return l.t("No connection could be made.", "无法连接到接收方。")
	case model.CauseTLS:
		return l.t("The receiver's certificate or TLS handshake is not right.", "接收方的证书无效，或 TLS 握手失败。")
	case model.CauseConnection:
		return l.t("The connection broke, or the answer was not HTTP.", "连接中断，或响应不是有效的 HTTP。")
	}
	answered := fmt.Sprintf(l.t("The receiver answered %d.", "接收方返回了 %d。"), a.Status)
	if a.Status >= http.StatusMultipleChoices && a.Status < http.StatusBadRequest {
		return answered + l.t(" Redirects are not followed.", "本服务不跟随重定向。")
	}
	return answered
}
