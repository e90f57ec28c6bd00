@echo off
rem Double-click on a connected computer to fill install\wheels, for a site with no network.
call "%~dp0install-addin.cmd" --download %*
