@echo off
rem Double-click to install or upgrade the Excel add-in. It needs no administrator rights.
setlocal
set "SETUP=%~dp0setup_addin.py"
set STATUS=1
if not exist "%SETUP%" goto not_extracted
echo Setting up the pvt_xl add-in. If Excel is open, close it now.
echo.

set "PYTHON="
set OPTIONS=%*
if defined PVT_XL_PYTHON call :try "%PVT_XL_PYTHON%"
call :try py.exe
call :try python.exe
call :try_inside "%LOCALAPPDATA%\Programs\Python"
call :try_inside "%LOCALAPPDATA%\Python"
call :try_inside "%ProgramFiles%"
for %%N in (miniforge3 miniconda3 anaconda3) do call :try_conda %%N
if not defined PYTHON goto no_python

"%PYTHON%" -I "%SETUP%" %*
set STATUS=%ERRORLEVEL%
goto finish

:try_inside
if not exist "%~1" goto :eof
pushd "%~1"
for /d %%F in (Python3* pythoncore-3*) do call :try "%%~fF\python.exe"
popd
goto :eof

:try_conda
call :try "%USERPROFILE%\%1\python.exe"
call :try "%LOCALAPPDATA%\%1\python.exe"
call :try "%ProgramData%\%1\python.exe"
goto :eof

:try
if defined PYTHON goto :eof
"%~1" -I "%SETUP%" --suitable %OPTIONS% 2>nul
if "%ERRORLEVEL%"=="0" set "PYTHON=%~1"
goto :eof

:not_extracted
echo This file was opened from inside a ZIP file, or moved out of its folder.
echo Right-click the ZIP file, choose Extract All, and double-click install\install-addin.cmd there.
goto finish

:no_python
echo No suitable Python was found. The add-in needs 64-bit Python 3.11 or later.
echo.
echo   1. Install the Python install manager from https://www.python.org/downloads/windows/
echo   2. In a terminal, run: py install default
echo   3. Double-click this file again.
echo.
echo If Python is in an unusual place, set the variable PVT_XL_PYTHON to the full path of python.exe.
echo If you cannot install it, the standalone workbooks in workbook_templates need no Python.

:finish
echo.
pause
exit /b %STATUS%
