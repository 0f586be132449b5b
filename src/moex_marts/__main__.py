from moex_marts.cli import main

main()
