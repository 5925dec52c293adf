"""Two Ray nodes on loopback. It prints their address, kills the second at a line of input, and ends with the input."""

import os
import sys

from livexva_workers.safe_ray import private_home

with private_home() as home:
    os.environ["RAY_TMPDIR"] = str(home)
    from ray.cluster_utils import Cluster

    cluster = Cluster()
    try:
        cluster.add_node(num_cpus=1, include_dashboard=False)
        second = cluster.add_node(num_cpus=1)
        print(cluster.address, flush=True)
        for _ in sys.stdin:
            cluster.remove_node(second, allow_graceful=False)
            print("killed", flush=True)
    finally:
        cluster.shutdown()
