; Installs for one user, with no administrator rights.
Target amd64-unicode
Name "mosim ${VERSION}"
OutFile "${OUTPUT}"
Icon "${ICON}"
UninstallIcon "${ICON}"
InstallDir "$LOCALAPPDATA\Programs\mosim"
RequestExecutionLevel user
ManifestDPIAware true
LoadLanguageFile "${NSISDIR}/Contrib/Language files/English.nlf"
LoadLanguageFile "${NSISDIR}/Contrib/Language files/Spanish.nlf"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\mosim"

Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  ; An older version's libraries must not mix with these.
  RMDir /r "$INSTDIR\python"
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\mosim.lnk" "$INSTDIR\mosim.exe"
  WriteRegStr HKCU "${ENTRY}" DisplayName "mosim"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\mosim.exe"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

; Whatever the user saved beside the samples stays, and so do the settings.
Section Uninstall
  RMDir /r "$INSTDIR\python"
  RMDir /r "$INSTDIR\licences"
  !include "${DELETIONS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR\samples"
  RMDir "$INSTDIR\manual"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\mosim.lnk"
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd
