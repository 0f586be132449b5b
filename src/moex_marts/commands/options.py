"""Options that several commands share."""

import click

demo_option = click.option("--demo", is_flag=True, help="Use the demo's database.")
