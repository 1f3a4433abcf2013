package locale

import "golang.org/x/sys/windows"

func systemLanguages() []string {
	languages, _ := windows.GetUserPreferredUILanguages(windows.MUI_LANGUAGE_NAME) // A failure gives none.
	return languages
}
