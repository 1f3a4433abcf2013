package launch

import "testing"

func TestTheLocaleChoosesTheLanguage(t *testing.T) {
	system := func() []string { return []string{"rm-CH", "fr-CH", "de-CH"} }
	for _, c := range []struct {
		environment map[string]string
		want        string
	}{
		{nil, "fr"},
		{map[string]string{"LANG": "de_CH.UTF-8"}, "de"},
		{map[string]string{"LANG": "it"}, "it"},
		{map[string]string{"LANG": "fr_FR@euro"}, "fr"},
		{map[string]string{"LANG": "fy_NL"}, "en"},
		{map[string]string{"LANG": "de_DE", "LC_MESSAGES": "fr_CH"}, "fr"},
		{map[string]string{"LC_MESSAGES": "fr_CH", "LC_ALL": "it_IT"}, "it"},
		{map[string]string{"LANG": "de_DE", "LC_ALL": "C.UTF-8", "LANGUAGE": "fr"}, "en"},
		{map[string]string{"LANG": "en_GB", "LANGUAGE": "rm:it:de"}, "it"},
	} {
		if got := localeLanguage(func(name string) string { return c.environment[name] }, system); got != c.want {
			t.Errorf("%v gives %s, want %s", c.environment, got, c.want)
		}
	}
}
