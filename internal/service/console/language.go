package console

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"time"

	xlanguage "golang.org/x/text/language"

	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/translation"
)

// language is that of a page. Each text stands beside its translation, so none can be missing.
type language string

const english, chinese language = "en", "zh"

// t returns the text that is in this language. Templates call it by the same short name.
func (l language) t(en, zh string) string {
	if l == chinese {
		return zh
	}
	return en
}

const (
	languageCookieSeconds = 365 * 24 * 60 * 60
	// maxLanguageHeader bounds the work of parsing Accept-Language. The first wishes are the ones that count.
	maxLanguageHeader = 200
)

// chooseLanguage takes the first that the console has of: the link's, the cookie's and the browser's languages.
func (v *visit) chooseLanguage() {
	asked := v.r.URL.Query().Get("lang")
	if isLanguage(asked) {
		v.setCookie(languageCookie, asked, languageCookieSeconds)
	}
	header := v.r.Header.Get("Accept-Language")
	// Or else there is no preference.
	accepted, _, _ := xlanguage.ParseAcceptLanguage(header[:min(len(header), maxLanguageHeader)])
	wishes := []string{asked, v.cookie(languageCookie)}
	for _, tag := range accepted {
		base, _ := tag.Base()
		wishes = append(wishes, base.String())
	}
	v.language = english
	if i := slices.IndexFunc(wishes, isLanguage); i >= 0 {
		v.language = language(wishes[i])
	}
}

func isLanguage(name string) bool { return name == string(english) || name == string(chinese) }

func (l language) functions() template.FuncMap {
	return template.FuncMap{
		"t": l.t, "term": l.term, "category": l.category, "reason": l.reason, "age": l.age,
		"lang": func() string { return l.t("en", "zh-Hans") },
		"link": link, "excerpt": excerpt, "number": number, "rule": describeRule,
		"message": l.message, "doubt": l.doubt, "attempt": l.describeAttempt,
		"conditions": describeConditions, "percent": percent, "tail": tail,
		"join": strings.Join,
		"json": readableJSON,
		"has":  slices.Contains[[]string],
		"id":   func(word string) string { return base64.RawURLEncoding.EncodeToString([]byte(word)) },
		"list": func(items ...string) []string { return items },
		"dict": func(pairs ...any) data {
			d := data{}
			for i := 0; i < len(pairs); i += 2 {
				d[pairs[i].(string)] = pairs[i+1]
			}
			return d
		},
	}
}

// terms has the Chinese for the service's vocabulary.
var terms = map[string]string{
	"pass": "通过", "mask": "打码", "review": "送审", "reject": "拒绝",
	"approved": "已通过", "pending": "待审核", "rejected": "已拒绝", "deleted": "已删除",
	"agreed": "认同", "disagreed": "不认同", "undecided": "未处理",
	"normal": "正常", "trusted": "受信任", "watched": "观察中", "blocked": "已封禁",
	"low": "低", "medium": "中", "high": "高", "exact": "精确", "standard": "标准", "deep": "深度",
	"literal": "普通词", "regexp": "正则", "detector": "检测器", "word": "整词", "prefix": "前缀", "suffix": "后缀",
	"anywhere": "任意位置",
	"admin":    "管理员", "moderator": "审核员", "application": "应用", "serve": "服务", "worker": "消费者", "builtin": "内置词库",
	"list": "词库", "scene": "场景", "key": "密钥", "settings": "设置",
	"create": "创建", "edit": "编辑", "import": "导入", "rollback": "回滚", "sql": "SQL 修改", "delete": "删除", "revoke": "吊销",
	"case": "大小写", "width": "全角", "style": "花体", "accent": "变音符", "lookalike": "形近字", "traditional": "繁体",
	"invisible": "隐藏字符",
	"noise":     "插入符号", "stretch": "重复字母", "leet": "符号代字", "pinyin": "拼音", "initials": "首字母", "homophone": "谐音",
	"emoji":   "表情",
	"numeral": "数字", "split": "拆字", "swap": "颠倒", "inflection": "词形变化", "compound": "合成词", "misspelling": "错拼",
}

// categories has the Chinese for those of the built-in list and the detectors.
var categories = map[string]string{
	"abuse": "辱骂", "hate": "仇恨", "sexual": "色情", "gambling": "赌博", "fraud": "诈骗", "ads": "广告", "drugs": "毒品",
	"violence": "暴力", "insult": "轻度辱骂", "suggested": "系统建议",
	"url": "网址", "email": "邮箱", "phone": "电话", "qq": "QQ", "wechat": "微信",
}

func (l language) term(value any) string {
	name := fmt.Sprint(value)
	return l.t(name, cmp.Or(terms[name], name))
}

func (l language) category(name string) string {
	if name == "" {
		return l.t("no category", "未分类")
	}
	return l.t(name, cmp.Or(categories[name], name))
}

// reasons has the Chinese for how the reasons of a [wordsieve.Candidate] start. The rest of one names words.
var reasons = strings.NewReplacer(
	"it only cuts through ordinary words: ", "只是跨过了普通词语：", "it lies inside the allow phrase ", "位于放行短语之内：",
	"it starts inside a longer word", "从一个更长的词中间开始", "it is part of a longer word or number", "是更长的词或数字的一部分",
	"a symbol of the entry is missing", "缺少词条中的符号",
	"it has the entry's letters, but the way they are written is ordinary, "+
		"or the entry's own digits or symbols are missing", "字母相同，但属于正常写法，或缺少词条中的数字、符号",
	"the text as written is likelier: the confidence is below the filter's", "按原文理解更合理，置信度不足",
	"the text also has ", "文本中还有“", ", which excuses it", "”，因此放行",
	"the entry has accents, and the text has others or none", "变音符与词条不同",
	"it is part of a name or a code with capitals inside, not a word of camel case", "是含大写字母的名称或代码的一部分",
	"it is a quantity or a price, not leetspeak", "是数量或价格", "it is a model name, not leetspeak", "是型号",
	"it is part of a hexadecimal ID, not leetspeak", "是十六进制编号的一部分",
	"it runs across the parts of a web address", "跨过了网址的不同部分",
	"it runs across the edge of an emoticon code", "跨过了表情代码的边界",
	"it runs across a space between Korean words", "跨过了韩语单词间的空格",
	"it runs across the end of a clause: ", "跨过了分句：", "it runs across the end of a clause", "跨过了分句",
	"the rest of the entry does not follow within its gap", "间隔之内没有出现词条的其余部分",
	"it counts only if ", "须有 ", " of the rule's ", " 组（共 ",
	" groups have a word of their own within ", " 组）各出现一个词，且相距不超过 ",
	"it counts only with ", "须同时出现", "it counts only within ", "须在 ", " characters of ", " 个字以内出现", "all of ", "以下全部：",
	"one of ", "以下之一：", ", and ", "，以及", " characters", " 个字",
)

func (l language) reason(reason string) string { return l.t(reason, reasons.Replace(reason)) }

// message returns an error or a warning of the service, which is in English, in this language.
func (l language) message(text string) string {
	if l == chinese {
		return translation.Chinese(text)
	}
	return text
}

func (l language) heading(code refusal.Code) string {
	switch code {
	case refusal.Invalid, refusal.TooLarge:
		return l.t("That cannot be used", "内容有误")
	case refusal.Forbidden:
		return l.t("That is not allowed", "没有权限")
	case refusal.NotFound:
		return l.t("Not found", "未找到")
	case refusal.Conflict, refusal.Stale:
		return l.t("That does not fit what is stored", "与现有数据冲突")
	case refusal.RateLimited, refusal.Unavailable:
		return l.t("Try again in a moment", "请稍后重试")
	}
	return l.t("Something went wrong", "出错了")
}

func (l language) age(since time.Time) string {
	switch d := max(time.Since(since), 0); {
	case d < time.Minute:
		return fmt.Sprintf(l.t("%d s", "%d 秒"), int(d.Seconds()))
	case d < 2*time.Hour:
		return fmt.Sprintf(l.t("%d min", "%d 分钟"), int(d.Minutes()))
	case d < 48*time.Hour:
		return fmt.Sprintf(l.t("%d h", "%d 小时"), int(d.Hours()))
	default:
		return fmt.Sprintf(l.t("%d days", "%d 天"), int(d.Hours()/24))
	}
}

// tail returns the end of an id, which is its random part, and enough to tell a few apart.
func tail(id string) string {
	const length = 6
	return id[max(len(id)-length, 0):]
}

// number writes a count with its thousands apart.
func number(n any) string {
	s := fmt.Sprint(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
