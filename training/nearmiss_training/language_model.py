"""Exports a causal model from the Hugging Face hub, or from a folder, as a folder that `--lm` takes."""

import argparse
import logging
import shutil
import tempfile
from pathlib import Path

from onnxruntime.quantization.matmul_nbits_quantizer import DefaultWeightOnlyQuantConfig, MatMulNBitsQuantizer
from optimum.exporters.onnx import main_export

KEPT = ("config.json", "tokenizer.json", "tokenizer_config.json")
# Each block of weights, and of activations, has a scale of its own. One scale for a whole matrix ruins small models.
BLOCK = 32
INTEGER_ARITHMETIC = 4


def export(model: str, folder: Path, quantizes: bool) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        main_export(model, work, task="text-generation-with-past", do_validation=False)
        (folder / "onnx").mkdir(parents=True, exist_ok=True)
        for name in KEPT:
            shutil.copy(work / name, folder)
        if not quantizes:
            for file in work.glob("model.onnx*"):
                shutil.copy(file, folder / "onnx")
            return
        config = DefaultWeightOnlyQuantConfig(
            block_size=BLOCK, is_symmetric=True, accuracy_level=INTEGER_ARITHMETIC, bits=8
        )
        # It logs a line for each node.
        logging.getLogger(MatMulNBitsQuantizer.__module__).setLevel(logging.WARNING)
        quantizer = MatMulNBitsQuantizer(str(work / "model.onnx"), bits=8, algo_config=config)
        quantizer.process()
        quantizer.model.save_model_to_file(str(folder / "onnx" / "model_q8.onnx"), use_external_data_format=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="its name on the hub, such as HuggingFaceTB/SmolLM2-135M, or its folder")
    parser.add_argument("folder", type=Path, help="where to write it")
    parser.add_argument("--full", action="store_true", help="keep the weights in 32 bits")
    arguments = parser.parse_args()
    export(arguments.model, arguments.folder, not arguments.full)


if __name__ == "__main__":
    main()
