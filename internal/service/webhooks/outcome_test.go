package webhooks

import (
	"context"
	"io"
	"net"
	"testing"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

func TestCauseOf(t *testing.T) {
	dialing := func(err error) error { return &net.OpError{Op: "dial", Err: err} }
	for want, err := range map[model.WebhookCause]error{
		model.CauseAddress:    dialing(model.ErrLinkLocal),
		model.CauseDNS:        dialing(&net.DNSError{IsTimeout: true}),
		model.CauseTimeout:    context.DeadlineExceeded,
		model.CauseConnect:    dialing(net.ErrClosed),
		model.CauseConnection: io.EOF,
	} {
		if got := causeOf(err); got != want {
			t.Errorf("%v: got %s, want %s", err, got, want)
		}
	}
}
