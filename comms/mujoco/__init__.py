"""The wire formats of the league's MuJoCo server, RCSSServerMJ."""
