.PHONY: fcm fcm-picture

## fcm: solve Poisson's equation by the finite cell method, and print the orders of convergence
fcm: octave
	@$(RUN_EXAMPLE) --eval "disp('An L-shaped prism'); fcm_convergence(); \
		disp('A ball'); fcm_convergence([6, 12], 1:3, fcm_ball());"

fcm-picture: octave
	@$(RUN_EXAMPLE) --eval "fcm_picture('docs/images/cut_grid.png');"
