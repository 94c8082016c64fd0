; Inno Setup 6.3 or later: a per-user installer, which needs no administrator. build.py passes Version.

[Setup]
AppId=Procure
AppName=Procure
AppVersion={#Version}
AppPublisher=The Procure contributors
SourceDir=..\..
DefaultDirName={autopf}\Procure
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
ChangesAssociations=yes
DisableProgramGroupPage=yes
LicenseFile=LICENSE
SetupIconFile=build\frozen\procure.ico
UninstallDisplayIcon={app}\procure-gui.exe
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; Libraries of an earlier version must not mix with the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\procure\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Procure"; Filename: "{app}\procure-gui.exe"
Name: "{autodesktop}\Procure"; Filename: "{app}\procure-gui.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.procure"; ValueType: string; ValueData: "Procure.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\Procure.Project"; ValueType: string; ValueData: "Procure project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Procure.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\procure-gui.exe,0"
Root: HKA; Subkey: "Software\Classes\Procure.Project\shell\open\command"; ValueType: string; ValueData: """{app}\procure-gui.exe"" ""%1"""

[Run]
Filename: "{app}\procure-gui.exe"; Description: "{cm:LaunchProgram,Procure}"; Flags: nowait postinstall skipifsilent
