from pvt_xl.cli import main

main()
