"""The way to the Java engine, which the optional package mrtf-engine installs. The independent reader needs none of it.

The engine runs as a worker process. The Java class `org.mrtf.cli.worker.Worker` describes the messages.
"""
