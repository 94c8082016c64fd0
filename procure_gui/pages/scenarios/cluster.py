"""The preference that names a cluster."""

from procure_gui.preferences import Preference

CLUSTER = Preference(
    "cluster",
    "Cluster address",
    "",
    "Leave this blank to keep everything on this computer. With the address of a Dask cluster, such as "
    "tcp://host:8786, scenarios and explanations are solved there, and your bids are sent to it.",
)
