package fingerprint

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// near reports whether one text would be found from the other, and be taken for a copy.
func near(a, b string) bool {
	f, g := Of(a), Of(b)
	shared := slices.ContainsFunc(f.Bands[:], func(band uint64) bool { return slices.Contains(g.Bands[:], band) })
	return shared && f.Likeness(g.Signature[:]) > 0
}

const (
	chinese = "本店新到一批名牌手表，全场三折包邮，数量有限先到先得，详情请看主页"
	english = "Our new store has designer watches at a third of the price, see my profile for details"
)

func TestDisguisesLeaveTheFingerprint(t *testing.T) {
	for _, pair := range [][2]string{
		{chinese, "本店新到一批名牌手錶 全場三折包郵！！數量有限🔥先到先得，詳\u200b情請看主頁"},
		{english, "OUR NEW ST0RE has d.e.s.i.g.n.e.r ｗａｔｃｈｅｓ at a third of the priiice see my proﬁle for details"},
		{chinese + "13800138000", chinese + "159 2233 4455"},
		{"谢谢分享", "謝謝分享！"},
	} {
		if Of(pair[0]) != Of(pair[1]) {
			t.Errorf("%q and %q differ", pair[0], pair[1])
		}
	}
}

func TestSmallChangesStayNear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for text, alphabet := range map[string][]rune{chinese: []rune("甲乙丙丁戊己庚辛"), english: []rune("bcdfgkqxz")} {
		const tries = 300
		found := 0
		for range tries {
			changed := []rune(text)
			changed[random.IntN(len(changed))] = alphabet[random.IntN(len(alphabet))]
			for range 3 {
				changed = append(changed, alphabet[random.IntN(len(alphabet))])
			}
			if near(text, string(changed)) {
				found++
			}
		}
		if found < tries*95/100 {
			t.Errorf("%d of %d variants of %q are near it", found, tries, text)
		}
	}
}

func TestOtherTextsAreNotNear(t *testing.T) {
	for _, pair := range [][2]string{
		{chinese, "本店新到一批水果，欢迎街坊邻居有空过来尝一尝，不甜不要钱"},
		{english, "Our new store opens on Monday, and the details are on the front page"},
		{"你是对的", "你是错的"},
		{"👍", "👎"},
		{"求一份 582049173@qq.com", "求一份 736419250@qq.com"},
	} {
		if near(pair[0], pair[1]) {
			t.Errorf("%q is near %q", pair[0], pair[1])
		}
	}
}

func TestCommonplace(t *testing.T) {
	for text, want := range map[string]bool{
		"": true, "+1": true, "谢谢分享": true, "666666666": true, "👍👍👍": true, "me too": true, "+10086": true,
		"非常感谢楼主的无私分享，好人一生平安！":                                true,
		"祝大家新年快乐，万事如意，身体健康":                                  true,
		"Thank you very much for sharing this great article": true,
		strings.Repeat("哈", 500):                             true,
		strings.Repeat("我来了", 20):                            true,

		chinese: false, english: false, "see spam.example": false, "加我13800138000": false,
		"谢谢分享，想要同款资源的朋友请看我的个人签名": false,
	} {
		if got := Of(text).Commonplace; got != want {
			t.Errorf("%.40q: Commonplace is %v", text, got)
		}
	}
}

func FuzzOf(f *testing.F) {
	f.Add(chinese + english + "\xff㎏1")
	f.Fuzz(func(t *testing.T, text string) {
		if !near(text, text) {
			t.Error("a text is not near itself")
		}
	})
}
