"""Save one of COBRApy's own models as model.json, and what it finds as answer.json.

Usage: envelope.py FILE PRODUCT FOLDER REACTION=LOWER_BOUND
"""

import json
import sys
from pathlib import Path

import cobra


def main(name: str, product: str, folder: str, override: str) -> None:
    cobra.Configuration().processes = 1
    path = Path(cobra.__file__).parent / "data" / name
    model = cobra.io.read_sbml_model(str(path))
    cobra.io.save_json_model(model, str(Path(folder, "model.json")))
    reaction, lower = override.split("=")
    model.reactions.get_by_id(reaction).lower_bound = float(lower)
    optimum = model.slim_optimize()
    # Without sources of carbon, no yields are computed.
    envelope = cobra.flux_analysis.production_envelope(
        model, [product], carbon_sources=[], points=12
    )
    rows = envelope[[product, "flux_minimum", "flux_maximum"]].dropna()
    answer = {"path": str(path), "optimum": optimum, "envelope": rows.values.tolist()}
    Path(folder, "answer.json").write_text(json.dumps(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
