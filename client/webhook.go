package client

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/wordsieve/wordsieve/internal/signature"
)

// Webhook is where the service posts events.
type Webhook struct {
	URL    string `json:"url,omitempty" maxLength:"2000"`
	Secret string `json:"secret,omitempty" maxLength:"200" doc:"whsec_ and then 24 bytes or more in base64. If it is left out, the current one stays or one is made."`
	// Paused is set by the service when the receiver answers 410. Events wait until it is cleared or URL changes.
	Paused bool `json:"paused,omitempty" doc:"Events wait. An answer of 410 sets it, and a new url clears it."`
}

// Event is what a webhook receives. It can arrive more than once and out of order,
// so keep the one with the highest Comment.Revision.
type Event struct {
	Type      string    `json:"type" enum:"comment.decided,comment.deleted,comment.edited,comment.reported,comment.hidden,comment.appealed,webhook.test"`
	Timestamp time.Time `json:"timestamp"`
	Comment   Comment   `json:"data"`
}

// ReadEvent reads the request that a webhook received. It returns an error unless
// the request was signed with secret in the last five minutes.
func ReadEvent(r *http.Request, secret string) (Event, error) {
	const maxSize = 32 << 20 // far more than the longest comment takes as JSON
	var e Event
	body, err := io.ReadAll(io.LimitReader(r.Body, maxSize))
	if err == nil {
		err = signature.Verify(r.Header, secret, body)
	}
	if err == nil {
		err = json.Unmarshal(body, &e)
	}
	if err != nil {
		return Event{}, fmt.Errorf("webhook: %w", err)
	}
	return e, nil
}
