package fingerprint

import (
	"slices"
	"strings"
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

const (
	// minWeight is what a text must say beside its courtesies to be someone's own: 10 Han characters, or 30 letters.
	minWeight = 30
	// minWeightWithContact is the same for a text with a link or a long number, which people do not share by chance.
	minWeightWithContact = 6
	// minContactDigits is the length of the shortest account number.
	minContactDigits = 6
	// Texts with more keys than maxShortKeys are not examined. Few are made only of courtesies.
	maxShortKeys = 120
)

// courtesies are the model-written words of thanks, praise, greetings and condolences, with the small words that
// go between them.
const courtesies = `
谢谢 感谢 多谢 非常 十分 万分 分享 楼主 博主 版主 作者 大佬 大神 老师 好人 一生 平安 学习 支持 一下 辛苦 收藏 不错 好帖 好文
路过 看看 沙发 前排 围观 签到 打卡 回复 同意 同问 点赞 厉害 加油 受教 受益匪浅 无私 奉献 精彩 期待 更新 帮助 有用 继续
生日 新年 春节 节日 中秋 国庆 元旦 圣诞 快乐 恭喜 恭喜发财 万事如意 身体健康 心想事成 阖家 幸福 大家 各位 祝福
早上好 晚上好 晚安 欢迎 一路走好 节哀 早日康复 很 太 真 好 棒 赞 顶 祝 你 您 我 的 得 了 啦 啊 呀 哈
thanks thank you very much for sharing share this that the great good nice awesome amazing excellent helpful useful
really post article video work job well done keep love agree totally completely with appreciate congratulations
congrats happy birthday new year merry christmas holidays welcome everyone luck best wishes sorry your loss rest peace
morning night have same here and was lot`

// courtesyKeys has the keys of each courtesy, the longest first.
var courtesyKeys = sync.OnceValue(func() (all [][]rune) {
	for word := range strings.FieldsSeq(courtesies) {
		all = append(all, keysOf(word, numbersApart))
	}
	slices.SortStableFunc(all, func(a, b []rune) int { return len(b) - len(a) })
	return all
})

// isShort reports whether a text says little of its own.
func isShort(keys []rune) bool { return len(keys) <= maxShortKeys && ownWeight(keys) < minWeight }

// ownWeight returns the weight of the keys that are in no courtesy, and repeat no earlier three.
func ownWeight(keys []rune) (weight int) {
	seen := map[[3]rune]bool{}
	var lastThree [3]rune
	for len(keys) > 0 {
		if size := courtesyAt(keys); size > 0 {
			keys = keys[size:]
			continue
		}
		lastThree = [3]rune{lastThree[1], lastThree[2], keys[0]}
		if !seen[lastThree] {
			seen[lastThree] = true
			weight += weightOf(keys[0])
		}
		keys = keys[1:]
	}
	return weight
}

// courtesyAt returns the length of the courtesy that keys start with, or 0.
func courtesyAt(keys []rune) int {
	for _, word := range courtesyKeys() {
		if word[0] == keys[0] && len(word) <= len(keys) && slices.Equal(word, keys[:len(word)]) {
			return len(word)
		}
	}
	return 0
}

// hasContact reports whether a text has a dot between two letters, as a link does, or a long number.
// A number of few different digits, such as 666666 or 2333333, is laughter or applause.
func hasContact(text string) bool {
	const minDifferentDigits = 3
	var digits []rune
	var last, beforeLast fold.Char
	for _, r := range text {
		c := fold.Of(r)
		isName := beforeLast.Kind() == fold.Letter || beforeLast.Kind() == fold.Digit
		if isName && last.Base() == '.' && c.Kind() == fold.Letter {
			return true
		}
		beforeLast, last = last, c
		switch {
		case c.Kind() == fold.Digit:
			digits = append(digits, c.Base())
		case !c.IsNoise():
			digits = digits[:0]
		}
		if len(digits) == minContactDigits {
			if len(slices.Compact(slices.Sorted(slices.Values(digits)))) >= minDifferentDigits {
				return true
			}
			digits = digits[1:]
		}
	}
	return false
}
