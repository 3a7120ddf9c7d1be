@echo off
rem Starts MRTF on Windows. MRTF_PLUGINS is a class path, and MRTF_JAVA_OPTS holds options for the JVM.
setlocal
set "MRTF_JAVA=java"
if exist "%JAVA_HOME%\bin\java.exe" set "MRTF_JAVA=%JAVA_HOME%\bin\java.exe"
if "%MRTF_JAVA%"=="java" where /q java || (
    echo mrtf: Java was not found; install Java 17 or later, or set JAVA_HOME 1>&2
    exit /b 1
)
set "MRTF_CLASSES=%~dp0..\lib\*"
if defined MRTF_PLUGINS set "MRTF_CLASSES=%MRTF_CLASSES%;%MRTF_PLUGINS%"
set OPENBLAS_NUM_THREADS=1
rem Java on Windows follows TMP but not TMPDIR. The dot keeps a last backslash from escaping the quote.
set "MRTF_TEMPORARY="
if defined TMPDIR if exist "%TMPDIR%\" set MRTF_TEMPORARY="-Djava.io.tmpdir=%TMPDIR%\."
"%MRTF_JAVA%" "@%~dp0jvm.options" %MRTF_TEMPORARY% %MRTF_JAVA_OPTS% -cp "%MRTF_CLASSES%" org.mrtf.cli.Main %*
exit /b %ERRORLEVEL%
