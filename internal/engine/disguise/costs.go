package disguise

// impossibleCost is the cost of what cannot be meant. It stays far above any real cost whatever is added to it or
// taken from it, so sums need no special case.
const impossibleCost = 1e6

// CostTable holds every number of the model that is fitted to data. Most are costs. A bonus is the opposite: it is
// added to the score. A field is zero until costs_fitted.go gives it a value.
//
// The command bench/fit writes that file, as docs/accuracy.md describes. It finds the fields by reflection, and reads
// two tags: step is the least that it moves a value by (0.5 without the tag), and min is the least value that the
// code can work with.
type CostTable struct {
	ChineseCosts
	EnglishCosts
}

// Costs returns the table that all searches read. It exists for the fitter, which changes the table between searches.
// The product never does.
func Costs() *CostTable {
	costsMayChange = true
	return &costs
}

// costsMayChange keeps searches from remembering what follows from the costs.
var costsMayChange bool

// ChineseCosts are those of the search for Chinese entries.
type ChineseCosts struct {
	// Meaning an entry.
	Bias            float32 // a bonus for every candidate
	Entry           float32 // one of two characters; less if the dictionary's cost for it is
	EntryChar       float32 // more for each further character
	KnownEntryBonus float32 // the dictionary has the entry
	OneCharEntry    float32 // more for an entry of one character

	// Writing one character for another that sounds like it.
	Homophone   float32
	OtherTone   float32 // more if the tone differs
	NearSound   float32 // more for zh in place of z, -ng of -n, or l of n
	OtherSound  float32 // more if it takes a character's less usual sound
	SoundRarity float32 `step:"0.1"` // more for each unit of the written character's rarity above typicalRarity
	NameSound   float32 // in place of Homophone, if the character is the name of an emoji or a digit

	// Writing one character for another that looks like it.
	AddedPart      float32 // 佬 for 老
	AddedToRadical float32 // 汝 for 女
	DroppedPart    float32 // 老 for 佬
	SharedPart     float32 // 佝 for 狗
	MovedPart      float32 // the same, with the part in the other place
	SharedRadical  float32 // 挈 for 拳
	MovedRadical   float32 // the same, with the radical in the other place
	LookRarity     float32 `step:"0.1"` // as SoundRarity
	SoundAndLook   float32 // more if it sounds alike too

	// Other changes to the characters.
	Split            float32 // 女表 for 婊
	SplitPiece       float32 // more for each piece after the second
	SplitSubstitute  float32 // more if the pieces make only a homophone or a look-alike
	Swap             float32 // 博赌 for 赌博
	NothingKept      float32 // more if every character of the entry is a homophone
	NothingKeptLook  float32 // the same, if every one is a look-alike
	NothingKeptMixed float32 // the same, if there are both
	UnknownEntry     float32 `min:"0"` // more if no character is kept, and the dictionary lacks the entry

	// Writing something else for a character. The text as written is priced by its Han characters alone, so each of
	// these is a difference: the cost of the disguise, less that of the letters or the emoji being there anyway.
	Pinyin         float32
	PinyinLetter   float32 `step:"0.2"` // more for each letter
	PinyinNear     float32 // as NearSound
	Initial        float32 // b for 博
	OnlyInitials   float32 // more if the entry is nothing but initials
	FurtherInitial float32 // more then for each after the second
	LeadingInitial float32 // more if a letter comes before the characters, as in T恤 and C级
	InitialAndMore float32 // more if there is another kind of disguise too
	Zhuyin         float32 // ㄔ for 痴
	ZhuyinInitial  float32 // ㄅ for 逼
	Letter         float32 // one that the entry has itself
	Numeral        float32 // 8 for 八
	Emoji          float32 // 🐶 for 狗
	SecondaryName  float32 // more if the character is only one of a longer name

	// Noise inside a candidate.
	Space         float32
	Punctuation   float32
	SkippedCell   float32 // an emoji or a bare radical
	Filler        float32 // a digit or a letter
	FillerChar    float32 `min:"0"` // more for each further one beside it
	FurtherFiller float32 // at most, if the candidate has had filler already
	Code          float32 // that of an emoticon or a colour
	DoubledChar   float32 // a character written twice
	FillerAndMore float32 `min:"0"` // more if there is filler and another disguise too

	// What the Han characters in and around a candidate say.
	NoWordsNearbyBonus float32 `min:"0"` // times the share of the characters near it that are in no word
	IsWord             float32 // it is one word as written
	RarestWordBonus    float32 // in place of that, if the word is among the dictionary's rarest
	RespeltWordBonus   float32 // or if it ends in a usual respelling of swearing
	TypedWord          float32 `min:"0"`            // a disguised character of it is in a word that people often type
	TypedSaving        float32 `min:"0" step:"0.1"` // times how far the dictionary underrates that word
	TypedAcross        float32 `min:"0" step:"0.1"` // in place of both, if the word crosses its edge
	CutsWord           float32 // a word crosses its edge
	IsRareWord         float32 `min:"0"` // in place of RarestWordBonus, if the dictionary lacks the entry
	MaxCharCost        float32 // the most that one character as written counts for the candidate
	FormalLook         float32 `min:"0"` // it has a look-alike, and no particle of speech is near
	FormalSound        float32 `min:"0"` // the same, for a homophone
	Literary           float32 `min:"0"` // times how classical the text around it is
	Verse              float32 `min:"0"` // more if that is in lines of one length
	BeforePlace        float32 `min:"0"` // it is followed by 镇, 村 or the like
	Quantity           float32 `min:"0"` // it has a digit before a measure word
	RepeatedChar       float32 `min:"0"` // it is one character or letter twice
	RepeatedEmoji      float32 `min:"0"` // it has an emoji that is repeated
	OnlyEmoji          float32 `min:"0"` // it is nothing but emoji
	EmojiAlone         float32 `min:"0"` // more if no Han character is near

	// What a run of letters says against being pinyin or initials.
	EnglishWord       float32 // it is a common English word
	PinyinEnglishWord float32 // in place of that, if it is pinyin too and is used whole
	Abbreviation      float32 // it is a rarer word, a name or an abbreviation
	Capitals          float32 // it is taken for initials, and has a capital
	OneCapital        float32 // in place of that, if it is one letter
	TouchesDigits     float32 // as in a model number
	PinyinAsInitials  float32 // it is taken for initials, though it spells syllables
	BesideSyllable    float32 // the candidate starts or ends inside it, between syllables
	BesideInitial     float32 // the same, among initials
	InsideRun         float32 // the same, anywhere else
	PinyinOnly        float32 // there is no Han character in or beside the candidate
	PinyinName        float32 // in place of that, if the letters are a name or a part of a longer word
	Foreign           float32 // in place of that, if the letters are English words or initials
}

// EnglishCosts are those of the search for English entries.
type EnglishCosts struct {
	// A dictionary word that is a form of an entry.
	InflectionBonus float32 // the score of a plural, from which the other forms' costs are taken
	VerbEnding      float32 // -ed, -ing, -est, -ness
	DerivedEnding   float32 // -er, -y, -ish
	DerivedLevel    float32 `step:"0.025"` // more for each level by which the word is commoner than deskEnglish
	ShortStem       float32 // a short entry has lost or changed its last letter
	CapitalForm     float32 `min:"0"` // it starts with a capital, and again if it is only known as a name

	// Meaning an entry, in any other token.
	EnglishEntry      float32
	UnusualEntryBonus float32 // the entry is no innocent word
	CommonEntry       float32 // more if it is a common word

	// What the token says.
	SurpriseBonus     float32 `step:"0.05"` // for each unit of language.Surprise in the letters that spell the entry
	MaxLetterSurprise float32 // the most surprise that counts, for each letter of the entry
	LetterBonus       float32 `step:"0.1"` // for each letter of the entry
	ObscuredBonus     float32 // it has leetspeak or stars, or is a known obscenity
	Name              float32 // it is a known name or abbreviation
	NameLike          float32 // it starts with a capital and has small letters
	TwoWords          float32 // it is other common words as written
	Shorthand         float32 `min:"0"` // it is an everyday word without its vowels
	Mistyped          float32 `min:"0"` // it is one slip away from an everyday word
	MistypedCommonest float32 `min:"0"` // more if that is one of the very commonest
	ModelNumber       float32 `min:"0"` // it has digits at one end, or two in a row
	Acronym           float32 `min:"0"` // it is short and in capitals
	Accented          float32 `min:"0"` // it has an accent, and is not plainly the entry
	OtherLanguage     float32 `min:"0"` // times how surely its sentence is not English
	OtherObscenity    float32 `min:"0"` // it is misspelt, yet a known obscenity as written

	// What is stuck to the entry. A negative sum would be taken for notPriced.
	Ending            float32 `min:"0"`
	SlangEnding       float32 `min:"0"`            // more for -a, -o and the like
	EntryPart         float32 `min:"0"`            // another entry
	CommonPart        float32 `min:"0"`            // a common word
	RarePart          float32 `min:"0"`            // a word of a desk dictionary
	UnknownPart       float32 `min:"0"`            // any other letters
	UnknownLetter     float32 `min:"0" step:"0.1"` // more for each of those
	WholePartsBonus   float32 // the entry is spelt rightly, and only known words are stuck to it
	MisspeltPart      float32 // it is misspelt and in a compound
	MisspeltEnding    float32 `min:"0"` // it is misspelt and has an ending
	MisspeltInUnknown float32 `min:"0"` // it is misspelt and among unknown letters
	ShortInUnknown    float32 `min:"0"` // it has three letters, and is among unknown ones

	// Misspelling. A spelling is known to be wrong by its cost being above zero.
	Respelling        float32 `min:"0.5"` // ph for f
	NearRespelling    float32 `min:"0.5"` // d for th
	Doubled           float32 `min:"0.5"` // a letter written twice
	Undoubled         float32 `min:"0.5"` // a double letter written once
	Clipped           float32 `min:"0.5"` // the last letter left off
	DroppedVowel      float32 `min:"0.5"`
	OtherVowel        float32 `min:"0.5"`
	SwappedLetters    float32 `min:"0.5"`
	FurtherChange     float32 `min:"0"`             // more for each change after the first
	MisspeltShort     float32 `min:"0"`             // more if the entry has three letters
	RespeltEntry      float32 `min:"0"`             // more if the dictionary lacks the entry
	Star              float32 `min:"0"`             // f*ck
	SpellingBudget    float32 `min:"0"`             // the most that misspelling may cost
	SpellingPerLetter float32 `min:"0" step:"0.25"` // more budget for each letter of the entry so far
}
