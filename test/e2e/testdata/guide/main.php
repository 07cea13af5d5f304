<?php
// Submits each line of input with the guide's function. guide_test.go describes the lines.
require __DIR__ . '/sieve.php';

while (($line = fgets(STDIN)) !== false) {
    $outcome = submit(...explode("\t", rtrim($line, "\n")));
    $fields = [$outcome->status, $outcome->revision, $outcome->id, $outcome->visibleText, $outcome->hint];
    echo implode("\t", $fields), "\n";
}
