package main

import (
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
	"github.com/wordsieve/wordsieve/internal/engine/tablegen"
)

// The dictionary comes from books and newspapers. These words of shopping, chat
// and games are common online and missing or rare there. The list is model-written.
const onlineWords = `微信 微博 抖音 快手 淘宝 京东 天猫 支付宝 知乎 贴吧 豆瓣 百度 网易 腾讯 小米 华为 苹果 三星
快递 物流 客服 卖家 买家 店家 包邮 发货 到货 收货 退货 换货 下单 好评 差评 晒单 正品 性价比 划算 外卖 网购 秒杀 红包 优惠券
宝贝 宝宝 小哥 小姐姐 闺蜜 老公 老婆 楼主 网友 粉丝 博主 主播 直播 点赞 转发 私信 吐槽 截图 视频 评论 弹幕 帖子 热搜 表情包
给力 靠谱 颜值 土豪 学霸 吃货 卖萌 无语 好吃 好喝 好用 好看 好玩 好评 超级 还行 还好 挺好 很棒 真的 真是 不错 哈哈 呵呵 嘻嘻 哈哈哈
手游 网游 玩家 队友 开黑 充值 装备 副本 攻略 账号 密码 登录 下载 安装 蓝牙 内存 显卡 像素 屏幕 键盘 鼠标 耳机 充电 平板 手机 前台 早餐`

// Counts among the dictionary's 60 million words.
const (
	onlineCount = 1500 // what each of onlineWords is taken to have
	commonCount = 400  // the least that an everyday word has
)

const (
	// A character is taken to stand alone once in aloneRatio times that it is in a word.
	aloneRatio = 100
	// Every character is taken to be in words at least minCharCount times.
	minCharCount = 2
	// A second pronunciation is common if it has more than 1/polyphoneRatio of the commonest one's uses.
	polyphoneRatio = 20
)

// writeChinese writes the words and fills in the costs of characters. It returns
// the characters that are in some word.
func writeChinese(dictionary, typedDictionary string, hans hanTable) (used []rune) {
	counts, total := map[string]float64{}, 0.0
	for _, f := range tablegen.Rows(dictionary, " ") {
		count, err := strconv.ParseFloat(f[1], 64)
		tablegen.Check(err)
		word := strings.Map(func(r rune) rune { return fold.Of(r).Base() }, f[0])
		if !strings.ContainsFunc(word, func(r rune) bool { return !language.IsHan(r) || r > language.LastHan }) {
			counts[word] += count
			total += count
		}
	}
	for _, word := range strings.Fields(onlineWords) {
		counts[word] = max(counts[word], onlineCount)
	}
	writeTyped(typedDictionary, counts, total)

	values, pairs := map[language.Hash]uint32{}, make([]byte, language.PairBits/8)
	common := make([]byte, 8*language.CommonBlocks)
	charCounts, charTotal := map[rune]float64{}, 0.0
	for word, count := range counts {
		chars := []rune(word)
		for _, r := range chars {
			charCounts[r] += count
			charTotal += count
		}
		if len(chars) < 2 || len(chars) > language.MaxWord {
			continue
		}
		values[hashOf(word)] |= uint32(cost(count, total))
		for i := 1; i < len(chars); i++ {
			bit := language.PairBit(chars[i-1], chars[i])
			pairs[bit/8] |= 1 << (bit % 8)
			if len(chars) == 2 && count >= commonCount {
				block, set := language.CommonBits(chars[0], chars[1])
				binary.LittleEndian.PutUint64(common[8*block:], binary.LittleEndian.Uint64(common[8*block:])|set)
			}
			if i > 1 {
				values[hashOf(string(chars[:i]))] |= language.Continued
			}
		}
	}
	writeSet("words.bin", values)
	tablegen.Write("pairs.bin", pairs)
	tablegen.Write("common.bin", common)
	for i := range hans {
		r := rune(language.FirstHan + i)
		// A character that is common in words is no great surprise alone.
		hans[i].Cost = cost(max(counts[string(r)], charCounts[r]/aloneRatio, 1), total)
		hans[i].Rarity = cost(max(charCounts[r], minCharCount), charTotal)
	}
	return slices.Sorted(maps.Keys(charCounts))
}
