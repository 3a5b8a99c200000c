"""`python -m searoom`."""

from searoom.cli import main

if __name__ == "__main__":
    main()
