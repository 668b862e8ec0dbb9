tactics:
  formations:
    attack: compact/attack.yaml
    defence: compact/defence.yaml
