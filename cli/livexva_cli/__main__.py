from livexva_cli.main import main

main()
