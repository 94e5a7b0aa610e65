; mosim.exe: starts the window with no console, and passes on a file that is dropped on it.
Target amd64-unicode
Name "mosim"
OutFile "${FOLDER}/mosim.exe"
Icon "${ICON}"
SilentInstall silent
RequestExecutionLevel user
!include FileFunc.nsh

Section
  ${GetParameters} $0
  ClearErrors
  Exec '"$EXEDIR\python\pythonw.exe" -m mosim_ui $0'
  IfErrors 0 +2
    MessageBox MB_ICONSTOP "Unzip the whole folder first, and then start mosim.exe in it."
SectionEnd
