// Package posts makes up the comments of a forum, for the tests of learning. All its words are model-written.
package posts

import (
	"math/rand/v2"
	"strings"
)

var (
	ordinary = strings.Fields(`今天 昨天 周末 早上 晚上 天气 下雨 太阳 公园 散步 跑步 骑车 做饭 面条 饺子 米饭 青菜 孩子 老师 同学
		作业 考试 电影 音乐 小说 画画 旅行 火车 地铁 公司 同事 开会 加班 休息 睡觉 咖啡 茶叶 花园 小猫 小狗 邻居 朋友 聊天 照片
		觉得 喜欢 准备 已经 可能 一起 有点 特别 终于 还是 刚才 打算 发现 记得 忘了 回家 出门 排队 风景 秋天`)
	// No entry of the built-in list has these.
	pitch = strings.Fields(`灵芝孢子 祖传秘方 七天见效 名额有限 专家坐镇 无效退款 延年益寿 限量礼盒 古法熬制 免费试用`)
)

// Writer makes different posts at each call, and the same ones for the same seed.
type Writer struct{ random *rand.Rand }

// New returns a [Writer].
func New(seed uint64) *Writer { return &Writer{rand.New(rand.NewPCG(seed, 0))} }

func (w *Writer) pick(words []string, n int) (picked []string) {
	for _, i := range w.random.Perm(len(words))[:n] {
		picked = append(picked, words[i])
	}
	return picked
}

// Clean returns an innocent post.
func (w *Writer) Clean() string { return strings.Join(w.pick(ordinary, 6+w.random.IntN(6)), "") }

// Spam returns an advertisement for a cure: a few of its phrases, among ordinary words.
func (w *Writer) Spam() string {
	words := append(w.pick(pitch, 3), w.pick(ordinary, 5)...)
	return strings.Join(w.pick(words, len(words)), "")
}

// IsPitch reports whether a text has part of a phrase that only spam has.
func IsPitch(text string) bool {
	for _, phrase := range pitch {
		if strings.Contains(phrase, text) || strings.Contains(text, phrase[:len(phrase)/2]) ||
			strings.Contains(text, phrase[len(phrase)/2:]) {
			return true
		}
	}
	return false
}
