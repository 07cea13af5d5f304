package webhooks

import (
	"crypto/tls"
	"errors"
	"net"
	"net/http"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// outcomeOf describes an attempt that has just ended with a status, or zero, and an error, or nil.
func outcomeOf(status int, err error) model.WebhookAttempt {
	outcome := model.WebhookAttempt{At: store.Now(), Delivered: err == nil, Status: status}
	switch {
	case err == nil:
	case status != 0:
		outcome.Cause = model.CauseStatus
	default:
		outcome.Cause = causeOf(err)
	}
	return outcome
}

// causeOf says why a request had no answer.
func causeOf(err error) model.WebhookCause {
	network, isNetwork := errors.AsType[net.Error](err)
	operation, isOperation := errors.AsType[*net.OpError](err)
	switch {
	case errors.Is(err, model.ErrLinkLocal):
		return model.CauseAddress
	case errors.As(err, new(*net.DNSError)):
		return model.CauseDNS
	case isNetwork && network.Timeout():
		return model.CauseTimeout
	case errors.As(err, new(*tls.CertificateVerificationError)), errors.As(err, new(tls.RecordHeaderError)),
		errors.Is(err, http.ErrSchemeMismatch), isOperation && operation.Op == "remote error": // a TLS alert
		return model.CauseTLS
	case isOperation && (operation.Op == "dial" || operation.Op == "proxyconnect"):
		return model.CauseConnect
	}
	return model.CauseConnection
}
